"""The methods of the four papers. docs/papers.md leads from each section and table to its call, module and test.

Wang, Arithmetic average options and Asian options
    I: `kemna_vorst`, `turnbull_wakeman`. II: `wang`. III: `reset_methods`.
The tree note, Calculate Asian option price by binomial tree method
    `wang`, since its one method is Wang's evenly spaced grid.
Moon and Kim, An improved binomial method for pricing Asian options
    3 and 4: `moon_kim`.
Dai and Lyuu, Efficient algorithms for average-rate option pricing
    2 and 4: `dai_lyuu`. 3: `dai_lyuu_rates`.

`lattice_methods` is the table of ASIAN_TREE's methods, and `own_price` has the two that the others are measured by.
These modules check and cost a call, with `scaling` and `tree_plan`; the arithmetic is in `kernels`. The package imports
only `core` and `errors`.
"""

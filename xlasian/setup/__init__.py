"""Getting a machine ready: compiling the kernels, finding the hosts, and the example workbook."""

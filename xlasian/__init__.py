"""Asian option prices. Each function here is the worksheet function of the same name: `tree` is ASIAN_TREE."""

import lazy_loader

from xlasian import errors as errors
from xlasian.calling import catalog as _catalog

__version__ = "0.5.0"

# Each name is imported when it is first used, so that a command starts at once. Editors read them from __init__.pyi.
__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__,
    submod_attrs={"errors": ["AsianError", "AsianWarning", "BadValue", "OutOfRange"], **_catalog.functions_by_module()},
)

"""What every formula here takes and gives."""

from typing import Any, TypeAlias

import numpy as np

# A float or an array of floats; arguments broadcast. NumPy's own types cannot say "a float in, a float out".
Array: TypeAlias = Any

# A search feeds in impossible parts by the thousand. They come out as NaN, which fails every check, without a warning.
quiet = np.errstate(all="ignore")

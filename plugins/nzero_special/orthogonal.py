"""The classical orthogonal polynomials, by their three-term recurrences."""

from nzero.plugin import function

FUNCTIONS = [
    function(
        "legendre(n, x)",
        "((2*n - 1)*x*legendre(n - 1, x) - (n - 1)*legendre(n - 2, x))/n",
        [1, "x"],
        negative="legendre(-n - 1, x)",
        summary="legendre(n, x): 1, x, (3x^2 - 1)/2, ...",
        spellings=["LegendreP", "legendre_p", "legendre_P", "pollegendre"],
        letter="P",
        sympy="legendre",
    ),
    function(
        "chebyshevt(n, x)",
        "2*x*chebyshevt(n - 1, x) - chebyshevt(n - 2, x)",
        [1, "x"],
        negative="chebyshevt(-n, x)",
        summary="chebyshevt(n, x): 1, x, 2x^2 - 1, ...",
        spellings=["ChebyshevT", "chebyshev_t", "chebyshev_T"],
        letter="T",
        sympy="chebyshevt",
    ),
    function(
        "chebyshevu(n, x)",
        "2*x*chebyshevu(n - 1, x) - chebyshevu(n - 2, x)",
        [1, "2*x"],
        negative="Piecewise((-chebyshevu(-n - 2, x), n < -1), (0, True))",
        summary="chebyshevu(n, x): 1, 2x, 4x^2 - 1, ...",
        spellings=["ChebyshevU", "chebyshev_u", "chebyshev_U"],
        letter="U",
        sympy="chebyshevu",
    ),
    function(
        "hermite(n, x)",
        "2*x*hermite(n - 1, x) - 2*(n - 1)*hermite(n - 2, x)",
        [1, "2*x"],
        summary="hermite(n, x): 1, 2x, 4x^2 - 2, ..., the physicists' polynomials",
        spellings=["HermiteH", "polhermite"],
        letter="H",
        sympy="hermite",
    ),
    function(
        "laguerre(n, x)",
        "((2*n - 1 - x)*laguerre(n - 1, x) - (n - 1)*laguerre(n - 2, x))/n",
        [1, "1 - x"],
        summary="laguerre(n, x): 1, 1 - x, 1 - 2x + x^2/2, ...",
        spellings=["LaguerreL"],
        letter="L",
        sympy="laguerre",
    ),
]

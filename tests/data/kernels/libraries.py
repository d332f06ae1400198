"""Runs the kernels of the current folder on the numbers of SymPy, mpmath and gmpy2."""

import importlib

import gmpy2
import mpmath
import sympy

for terms in (1, 4, 37, 1024):
    kernel = importlib.import_module(f"p{terms}")
    order = 2 * terms + 1
    *coefficients, constant = (
        sympy.binomial(2 * k, k) / (4**k * (2 * k + 1)) for k in range(terms + 1)
    )

    third = sum(gmpy2.mpq(c.p, c.q) / 3 ** (2 * k + 1) for k, c in enumerate(coefficients))
    assert kernel.step(3, gmpy2.mpq(1, 3)) == 3 + third, terms

    # Expanding the nested blocks of P = 1024 takes SymPy many seconds.
    if terms < 1024:
        x = sympy.Symbol("x")
        formula = x + sum(c * sympy.sin(x) ** (2 * k + 1) for k, c in enumerate(coefficients))
        assert sympy.expand(kernel.step(x, sympy.sin(x))) == formula, terms

    # From 2^-20 off pi, a step lands at the error constant times 2^(-20 order).
    mpmath.mp.prec = gmpy2.get_context().precision = 20 * order + 100
    for pi, sin in ((+mpmath.pi, mpmath.sin), (gmpy2.const_pi(), gmpy2.sin)):
        x = pi + 2.0**-20
        found = (kernel.step(x, sin(x)) - pi) * 2 ** (20 * order)
        assert abs(float(found) / float(constant) - 1) < 1e-6, terms

"""Arrays in, arrays out: elements, constraints, factorisation and eigenvalues. Knows no building."""

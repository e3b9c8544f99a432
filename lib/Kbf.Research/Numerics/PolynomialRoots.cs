namespace Kbf.Research.Numerics;

/// <summary>All roots of a complex polynomial, by the Aberth-Ehrlich iteration. MathNet's polynomials are real.</summary>
internal static class PolynomialRoots
{
    private const int MostSweeps = 200;

    /// <summary>The roots of Σ cₖ zᵏ, whose last coefficient is not zero. It starts for roots around the unit circle.</summary>
    public static Complex[] Of(ReadOnlySpan<Complex> coefficients)
    {
        var roots = new Complex[coefficients.Length - 1];
        for (var i = 0; i < roots.Length; i++)
            roots[i] = Complex.FromPolarCoordinates(i % 2 == 0 ? 0.9 : 1.2, 0.4 + 2 * Math.PI * i / roots.Length);

        var moving = true;
        for (var sweep = 0; moving && sweep < MostSweeps; sweep++)
        {
            moving = false;
            for (var i = 0; i < roots.Length; i++)
            {
                var pull = LogarithmicDerivative(coefficients, roots[i]);
                for (var j = 0; j < roots.Length; j++)
                    pull -= j == i ? 0 : Reciprocal(roots[i] - roots[j]);
                var step = Reciprocal(pull);
                if (!Complex.IsFinite(step))
                    continue;
                roots[i] -= step;
                moving |= step.SquaredMagnitude() > 1e-22 * roots[i].SquaredMagnitude();
            }
        }
        return roots;
    }

    // p′/p. Outside the unit circle it goes through the reversed polynomial, so that high powers cannot overflow.
    private static Complex LogarithmicDerivative(ReadOnlySpan<Complex> coefficients, Complex z)
    {
        var outside = z.SquaredMagnitude() > 1;
        var x = outside ? Reciprocal(z) : z;
        Complex value = 0, slope = 0;
        for (var k = 0; k < coefficients.Length; k++)
        {
            slope = slope * x + value;
            value = value * x + (outside ? coefficients[k] : coefficients[^(k + 1)]);
        }
        var ratio = slope * Reciprocal(value);
        return outside ? x * (coefficients.Length - 1 - x * ratio) : ratio;
    }

    private static Complex Reciprocal(Complex z) => Complex.Conjugate(z) * (1 / z.SquaredMagnitude());
}

using Kbf.Research.Filtering;

namespace Kbf.Research.Beamforming;

/// <summary>The affine projection algorithm, Cherkassky and Gannot's (11): the KFB with its prior covariance held at εI.</summary>
[Listed("apa", "Affine projection beamformer: the KFB with P held at εI", Told.Toward | Told.Nulls)]
public sealed record Apa() : ConstrainedKalman("APA")
{
    /// <summary>ε in (10). The paper gives none; 10 is our choice, equal to its σw².</summary>
    [Setting("epsilon", "ε, the fixed prior variance")]
    public double Epsilon { get; init => field = Require.Positive(value); } = 10;

    internal override Propagation Propagation => new(Gamma, 0, Epsilon);

    internal override double StartingVariance => Epsilon;
}

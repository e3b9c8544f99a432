namespace Kbf.Research.Beamforming;

/// <summary>The checks on γ in Hu and Lee's (23).</summary>
internal static class NormConstraint
{
    public const double PapersMargin = 0.0074;

    public static double Margin(double value)
    {
        Require.That(value >= 0 && double.IsFinite(value),
            $"γ = {value} is infeasible: "
            + $"no distortionless weights are shorter than the matched filter, so give a finite norm-margin of 0 or more.");
        return value;
    }

    /// <summary>T for a method that holds ‖w‖² = T exactly, which distortionless weights can only do up to 1 / σmin(Φs).</summary>
    public static double Target(SignalModel model, double margin, string algorithm)
    {
        var target = model.NormLimit(margin);
        Require.That(target * model.SmallestEigenvalue <= 1 + 1e-12,
            $"{algorithm}: γ = {margin} is infeasible, as no distortionless weights are that long. "
            + $"Set norm-margin below {1 / model.SmallestEigenvalue - model.NormLimit(0):G3}, or a smaller spread.");
        return target;
    }
}

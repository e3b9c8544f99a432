namespace Kbf.Research.Tracking;

/// <summary>The formulas and the remark that several trackers' step records show.</summary>
internal static class SubspaceTexts
{
    public const string RobustScale =
        @"\bar\sigma^2 \leftarrow \lambda_\sigma \bar\sigma^2 + C_1 (1 - \lambda_\sigma) \operatorname{med} \|\mathbf{e}\|^2";

    public const string Threshold = @"\xi^2 = (1.96\,\bar\sigma)^2";

    public const string Accepted = @"q = [\,\|\mathbf{e}\|^2 < \xi^2\,]";

    public const string VariationChange = @"G = \bigl|\,\|\hat e(t)\| - \|\hat e(t-1)\|\,\bigr|";

    public const string WindowLength = @"L = \operatorname{round}\{L_L + [1 - g(\bar G / \bar G_0)](L_U - L_L)\}";

    public const string Esprit = @"\theta = \arcsin \frac{\arg \operatorname{eig}(\mathbf{W}_1^{+} \mathbf{W}_2)}{2\pi d / \lambda}";

    public const string WhyPseudoMeasurement =
        "The observation matrix is made from the snapshot itself, so the innovation has no part in the subspace.";
}

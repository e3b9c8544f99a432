namespace Kbf.Research.Filtering;

/// <summary>
/// One update of a plain, extended or unscented Kalman filter. Put it in a step record of your own to inspect its fields.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="Complex"/>.</typeparam>
/// <param name="PriorState">x⁻, the state after the prediction.</param>
/// <param name="PriorCovariance">P⁻, its covariance.</param>
/// <param name="Measurement">z.</param>
/// <param name="Jacobian">H, the measurement matrix or the Jacobian at x⁻; null for an unscented update.</param>
/// <param name="SigmaPoints">An unscented update's points, one per column, x⁻ first.</param>
/// <param name="SigmaImages">Their measurements, one per column.</param>
/// <param name="Innovation">e, the measurement less its prediction.</param>
/// <param name="InnovationCovariance">S.</param>
/// <param name="Gain">K.</param>
/// <param name="State">x, the state after the update.</param>
/// <param name="PosteriorCovariance">P, its covariance.</param>
public sealed record KalmanStep<T>(
    [property: Equation(@"\mathbf x^- = f(\mathbf x_{k-1})")] Vector<T> PriorState,
    [property: Equation(@"\mathbf P^- = \operatorname{cov} f(\mathbf x_{k-1}) + \mathbf Q")] Matrix<T> PriorCovariance,
    [property: Equation(@"\mathbf z")] Vector<T> Measurement,
    [property: Equation(@"\mathbf H = \partial h / \partial \mathbf x")] Matrix<T>? Jacobian,
    [property: Equation(@"\mathcal X_i = \mathbf x^- + c_i \, (\mathbf P^-)^{1/2}_i")] Matrix<T>? SigmaPoints,
    [property: Equation(@"\mathcal Z_i = h(\mathcal X_i)")] Matrix<T>? SigmaImages,
    [property: Equation(@"\mathbf e = \mathbf z - \hat{\mathbf z}")] Vector<T> Innovation,
    [property: Equation(@"\mathbf S = \operatorname{cov} h(\mathbf x^-) + \mathbf R")] Matrix<T> InnovationCovariance,
    [property: Equation(@"\mathbf K = \operatorname{cov}(\mathbf x^-, h(\mathbf x^-)) \, \mathbf S^{-1}")] Matrix<T> Gain,
    [property: Equation(@"\mathbf x = \mathbf x^- + \mathbf K \mathbf e")] Vector<T> State,
    [property: Equation(@"\mathbf P = \mathbf P^- - \mathbf K \mathbf S \mathbf K^H")] Matrix<T> PosteriorCovariance)
    where T : struct, IEquatable<T>, IFormattable;

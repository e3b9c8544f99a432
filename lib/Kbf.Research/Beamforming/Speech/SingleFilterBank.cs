namespace Kbf.Research.Beamforming;

/// <summary>Reads a bank of one filter for a step record.</summary>
internal static class SingleFilterBank
{
    public static Matrix<Complex> Covariance(this KalmanBank bank)
    {
        var covariance = new Complex[bank.SensorCount * bank.SensorCount];
        bank.GetCovariance(0, covariance);
        return Matrix<Complex>.Build.Dense(bank.SensorCount, bank.SensorCount, covariance);
    }
}

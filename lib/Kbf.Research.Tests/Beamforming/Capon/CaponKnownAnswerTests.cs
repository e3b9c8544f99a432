using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tests.Beamforming;

public class CaponKnownAnswerTests
{
    [Theory]
    [InlineData("mrnckf-foe", 1e-5)]
    [InlineData("mrnckf-soe", 1e-5)]
    [InlineData("mrnckf-ukf", 0.03)]
    [InlineData("ckf", 1e-5)]
    [InlineData("mrlsmi", 1e-6)]
    [InlineData("rob", 1e-6)]
    public void Weights_equal_the_known_answer_up_to_one_phase(string name, double tolerance)
    {
        var setup = new Setup(NarrowbandArray.Line(10)) { Toward = [Direction.FromBroadside(-12)], NoisePower = 4 };
        var data = new Dataset(new(Npy.Read(Repository.KnownAnswer("capon.npy")).ToMatrix()), setup);
        var algorithm = name == "mrnckf-ukf" ? new MrnckfUkf { Root = SigmaRoot.Hermitian } : AlgorithmCatalog.Find(name).Defaults;

        var expected = Npy.Read(Repository.KnownAnswer($"{name}.weights.npy")).ToVector();
        var actual = Vector<Complex>.Build.Dense(algorithm.Run(data).Weights.ToRowMajorArray());

        Close.To(expected, actual * Complex.FromPolarCoordinates(1, -expected.ConjugateDotProduct(actual).Phase), tolerance);
    }
}

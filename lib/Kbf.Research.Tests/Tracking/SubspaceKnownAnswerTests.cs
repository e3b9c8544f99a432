using Kbf.Research.Arrays;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Tracking;

public class SubspaceKnownAnswerTests
{
    [Theory]
    [InlineData("past")]
    [InlineData("opast")]
    [InlineData("robust-past")]
    [InlineData("kfvnm")]
    [InlineData("robust-kfvnm")]
    public void Directions_match_the_independent_implementation(string name)
    {
        var snapshots = new Snapshots(Npy.Read(Repository.KnownAnswer("subspace.npy")).ToMatrix());
        var data = new Dataset(snapshots, new(NarrowbandArray.Line(10)) { SourceCount = 2, NoisePower = 4 });
        var expected = Npy.Read(Repository.KnownAnswer($"{name}.directions.npy")).ToRealMatrix();
        var actual = AlgorithmCatalog.Find(name).Defaults.Run(data).DirectionsDeg;
        Close.To(expected.SubMatrix(20, 480, 0, 2), actual.SubMatrix(20, 480, 0, 2), 1e-9);
    }
}

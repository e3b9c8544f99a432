using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>The principal eigenvector of Φs, Hu and Lee's (18). It ignores the data; for a point source it is delay-and-sum.</summary>
[Listed("matched", "Matched filter for a scattered source; delay-and-sum with spread=0", Told.Toward)]
public sealed record MatchedFilter() : MultirankClosedForm("Matched filter")
{
    private protected override Func<Matrix<Complex>, Complex[]> Solver(SignalModel model, Setup setup) => _ => model.Matched.ToArray();
}

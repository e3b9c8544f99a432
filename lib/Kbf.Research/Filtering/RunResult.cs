namespace Kbf.Research.Filtering;

/// <summary>An algorithm's estimates, one row per step. What the algorithm does not have is null.</summary>
public sealed record RunResult
{
    /// <summary>The algorithm's name.</summary>
    public required string Name { get; init; }

    /// <summary>The snapshots in one step.</summary>
    public required int BlockLength { get; init; }

    /// <summary>The weights after each step; for a closed-form method one row, from all the data.</summary>
    public Matrix<Complex>? Weights { get; init; }

    /// <summary>The last row of <see cref="Weights"/>.</summary>
    public Vector<Complex>? FinalWeights => Weights?.Row(Weights.RowCount - 1);

    /// <summary>The estimate of the desired signal.</summary>
    public Vector<Complex>? Output { get; init; }

    /// <summary>The probability of each candidate.</summary>
    public Matrix<double>? Posterior { get; init; }

    /// <summary>Degrees from broadside for a line, otherwise of azimuth. The rows of <see cref="UnresolvedSteps"/> are NaN.</summary>
    public Matrix<double>? DirectionsDeg { get; init; }

    /// <summary>The sources' powers, in the data's units.</summary>
    public Matrix<double>? Powers { get; init; }

    /// <summary>The steps, counted from 1, at which a direction finder said that the sources were not resolved.</summary>
    public IReadOnlyList<int> UnresolvedSteps { get; init; } = [];

    /// <summary>What was assumed, estimated or left out, in words for the user.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

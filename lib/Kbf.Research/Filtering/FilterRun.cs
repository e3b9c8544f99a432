using Kbf.Research.Scenes;

namespace Kbf.Research.Filtering;

/// <summary>A newly started filter and the data it is to step through, cut into its blocks.</summary>
internal sealed class FilterRun
{
    private readonly Dataset data;

    public FilterRun(IAlgorithm algorithm, Dataset data)
    {
        this.data = data;
        Setup = algorithm.Prepare(data);
        Filter = algorithm.Start(Setup);
        int block = Require.AtLeast(Filter.BlockLength, 1, "A filter's block length"), count = data.Snapshots.Count;
        Require.That(block <= count,
            $"{algorithm.Name} takes blocks of {block} snapshots, but there are only {count}. Set a shorter block.");
        StepCount = count / block;
        if (count % block > 0)
            Setup = Setup.Noting($"The last {count % block} snapshots do not fill a block of {block} and were not used.");
    }

    public Setup Setup { get; }

    public IFilter Filter { get; }

    public int StepCount { get; }

    public static ReadOnlySpan<Complex> Block(Dataset data, IFilter filter, int step) =>
        data.Snapshots.Rows((step - 1) * filter.BlockLength, filter.BlockLength);

    public ReadOnlySpan<Complex> Block(int step) => Block(data, Filter, step);
}

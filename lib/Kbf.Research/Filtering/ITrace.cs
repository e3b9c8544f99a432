using Kbf.Research.Scenes;
using Microsoft.Data.Analysis;

namespace Kbf.Research.Filtering;

/// <summary>A recorded run, whatever the type of its steps. Steps count from 1.</summary>
public interface ITrace
{
    /// <summary>The algorithm's name.</summary>
    string Name { get; }

    /// <summary>What the algorithm started from, with notes on anything that it assumed or left out.</summary>
    Setup Setup { get; }

    /// <summary>The number of steps that ran.</summary>
    int StepCount { get; }

    /// <summary>The fields kept, in the order of the step's equations.</summary>
    IReadOnlyList<StepField> Fields { get; }

    /// <summary>The steps kept, in order.</summary>
    IReadOnlyList<int> KeptSteps { get; }

    /// <summary>The whole run as plain numbers, whatever was kept.</summary>
    internal TraceContent Content { get; }

    /// <summary>One row per kept step. A vector or matrix gives a column per element, and a complex number two.</summary>
    DataFrame ToDataFrame(params string[] fields);
}

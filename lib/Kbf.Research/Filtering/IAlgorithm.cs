using Kbf.Research.Scenes;

namespace Kbf.Research.Filtering;

/// <summary>A method and its settings. It holds no state: each run starts a filter of its own.</summary>
public interface IAlgorithm
{
    /// <summary>The name in legends, tables and errors.</summary>
    string Name { get; }

    /// <summary>Whether the method solves for one set of weights from all the data, so that only its last step counts in a run.</summary>
    bool IsClosedForm => false;

    /// <summary>The setup to start from. A method that must estimate something untold, such as the noise power, does it here.</summary>
    Setup Prepare(Dataset data) => data.Setup;

    /// <summary>A new filter, before its first step.</summary>
    IFilter Start(Setup setup);
}

/// <summary>A method whose steps can be recorded, and so traced and inspected.</summary>
/// <typeparam name="TStep">An immutable record of one step's values.</typeparam>
public interface IAlgorithm<out TStep> : IAlgorithm
    where TStep : class
{
    /// <summary>A new filter, before its first step.</summary>
    new IFilter<TStep> Start(Setup setup);

    IFilter IAlgorithm.Start(Setup setup) => Start(setup);
}

using Kbf.Research.Scenes;

namespace Kbf.Research.Filtering;

/// <summary>Makes an algorithm of two functions. It then has experiments, figures, traces, forks and the inspector.</summary>
public static class Algorithm
{
    /// <summary>An algorithm that takes one snapshot per step.</summary>
    /// <typeparam name="TState">Everything that carries over from step to step. A checkpoint copies it deeply.</typeparam>
    /// <typeparam name="TStep">A record of one step's values, named or anonymous.</typeparam>
    /// <param name="name">The name in legends, tables and errors.</param>
    /// <param name="start">Makes a new state for each run. Trials run in parallel, so runs must share nothing that changes.</param>
    /// <param name="step">
    /// Takes the setup, the state and a snapshot, and returns the step's record. It changes the state, such as a
    /// <see cref="KalmanFilter{T}"/>; or the record has the state's own type, and is the next state. The record's fields
    /// <c>Weights</c>, <c>Output</c>, <c>Posterior</c>, <c>Directions</c> and <c>Powers</c> are the estimates;
    /// without <c>Output</c> it is wᴴx.
    /// </param>
    public static IAlgorithm<TStep> Define<TState, TStep>(
        string name, Func<Setup, TState> start, Func<Setup, TState, Vector<Complex>, TStep> step)
        where TStep : class
    {
        Require.That(!string.IsNullOrWhiteSpace(name), "An algorithm needs a name.");
        Require.That(!typeof(TState).IsValueType,
            $"The state of {name} is a {typeof(TState).Name}, which a step cannot change. Use a class, an array or a step record.");
        return new Defined<TState, TStep>(name, start, step);
    }

    private sealed class Defined<TState, TStep>(string name, Func<Setup, TState> start, Func<Setup, TState, Vector<Complex>, TStep> step)
        : IAlgorithm<TStep>
        where TStep : class
    {
        public string Name => name;

        public IFilter<TStep> Start(Setup setup) => new DefinedFilter<TState, TStep>(name, setup, start(setup), step);

        public override string ToString() => name;
    }
}

using Kbf.Research.Filtering;

namespace Kbf.Research.Tracking;

/// <summary>A running subspace tracker. It steps on any array: only reading its directions needs one that suits ESPRIT.</summary>
internal interface ISubspaceFilter : IFilter
{
    /// <summary>The dimension of the subspace.</summary>
    int Rank { get; }

    /// <summary>W, column-major, with a row per sensor, valid until the next step. Its columns need not be orthonormal.</summary>
    ReadOnlySpan<Complex> Subspace { get; }
}

namespace Kbf.Research.Locating;

/// <summary>Whether ESPRIT found directions in a subspace, and if not, why.</summary>
internal enum EspritOutcome
{
    Resolved,

    /// <summary>The basis has dependent columns, or a part that does not carry over from one subarray to the other.</summary>
    Degenerate,

    /// <summary>A phase step between the subarrays is larger than any plane wave could make.</summary>
    BeyondEndfire,
}

using System.Text.Json.Serialization;

namespace Kbf.Research.Experiments;

/// <summary>The result of a few consecutive trials of one case.</summary>
/// <param name="Batch">Its number in the plan, from 0.</param>
/// <param name="Values">Each trial's value of each metric, trial by trial; null where there is none.</param>
/// <param name="Failure">Why there are no values.</param>
internal sealed record SweepBatch(
    [property: JsonPropertyName("batch")] int Batch,
    [property: JsonPropertyName("values")] double?[] Values,
    [property: JsonPropertyName("failure")] string? Failure);

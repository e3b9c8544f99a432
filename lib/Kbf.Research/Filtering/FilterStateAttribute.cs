namespace Kbf.Research.Filtering;

/// <summary>
/// Marks a filter's field that carries over from step to step. A filter with all such fields marked can be replayed from a
/// checkpoint and forked; one with none marked is replayed from its start. The field is copied deeply, so keep settings out of it.
/// </summary>
[AttributeUsage(AttributeTargets.Field)]
public sealed class FilterStateAttribute : Attribute;

namespace Kbf.Research.Files;

/// <summary>A named entry of a MAT or NPZ file. Only a dense numeric one can be read, and only the chosen one is.</summary>
internal sealed record StoredVariable(string Name, string Description, Func<NumericArray>? Read)
{
    public static InputData Choose(string path, string format, IEnumerable<StoredVariable> stored, string? name, Remarks remarks)
    {
        const int Listed = 40;
        var all = stored.Take(FileLimits.Entries + 1).ToArray();
        Require.That(all.Length > 0, "The file holds no variables.");
        Require.That(all.Length <= FileLimits.Entries, $"The file holds more than {FileLimits.Entries} variables, which is the limit.");
        var list = string.Join(", ", all.Take(Listed)) + (all.Length > Listed ? $" and {all.Length - Listed} more" : "");
        var candidates = all.Where(variable => name is null ? variable.Read is not null : variable.Name == name).ToArray();
        Require.That(candidates.Length > 0 || name is null, $"There is no variable '{name}'. The file holds {list}.");
        Require.That(candidates.Length > 0, $"There is no dense numeric array, only {list}. Save the numbers as a plain matrix.");
        Require.That(candidates.Length == 1 || name is not null, $"The file holds several variables: {list}. Choose one with --variable.");
        var chosen = candidates[^1];
        Require.That(chosen.Read is not null, $"{chosen} is not a dense numeric array. Save the numbers as a plain matrix.");
        if (name is null && all.Length > 1)
            remarks.Notes.Add($"{path}: Reading {chosen}, the only numeric array among {list}.");
        return InputData.Of(path, $"{format}, variable {InputFile.Excerpt(chosen.Name)}", chosen.Read!());
    }

    public static string Describe(IEnumerable<long> shape, string kind) => $"{string.Join(" × ", shape.DefaultIfEmpty(1))} {kind}";

    public override string ToString() => $"{InputFile.Excerpt(Name)} ({Description})";
}

namespace Kbf.Research.Files;

/// <summary>MATLAB's .mat files. <see cref="DataFile.Read"/> reads versions 4, 5 and 7.3; version 5 is written.</summary>
public static class Mat
{
    /// <summary>Writes named arrays as doubles. A vector becomes a column. The file appears only when it is whole.</summary>
    public static void Write(string path, params (string Name, NumericArray Values)[] variables)
    {
        Require.That(variables.DistinctBy(variable => variable.Name).Count() == variables.Length, "Two variables have the same name.");
        AtomicFile.Write(path, stream => MatWriter.Write(stream, variables));
    }

    /// <summary>The version and the variables, or null for a file that is not MATLAB's.</summary>
    internal static (string Format, IEnumerable<StoredVariable> Variables)? Variables(string path, ReadOnlySpan<byte> start, Stream stream)
    {
        if (start.Length == 128 && start[124..] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'])
            return ("MAT 5", new Mat5(stream, bigEndian: start[126] == 'M').Variables());
        if (start.Length == 128 && start[124..] is [0, 2, (byte)'I', (byte)'M'])
            return ("MAT 7.3", Mat73.Variables(stream));
        if (!DataFile.HasExtension(path, ".mat"))
            return null;
        Require.That(!start.StartsWith("MATLAB"u8), "The file is cut off or damaged inside its header. Copy or save it again.");
        // Version 4 has no signature but starts with a small number; `save -ascii` writes text under the same extension.
        return start[..Math.Min(4, start.Length)].Contains((byte)0) ? ("MAT 4", Mat4.Variables(stream)) : null;
    }

    /// <summary>An array from MATLAB's separate, column-major real and imaginary parts.</summary>
    internal static NumericArray Join(long[] shape, double[] real, double[]? imaginary)
    {
        var parts = real;
        if (imaginary is not null)
        {
            parts = new double[2 * real.Length];
            for (var i = 0; i < real.Length; i++)
                (parts[2 * i], parts[2 * i + 1]) = (real[i], imaginary[i]);
        }
        return NumericArray.FromColumnMajor(parts, Array.ConvertAll(shape, n => (int)n), imaginary is not null);
    }
}

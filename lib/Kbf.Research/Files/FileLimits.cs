namespace Kbf.Research.Files;

/// <summary>What the readers accept. A file past one of these is refused before anything of that size is allocated.</summary>
internal static class FileLimits
{
    public const int Channels = Arrays.ArrayGeometry.MaxSensors;

    /// <summary>An array held in memory, as 8-byte reals or 16-byte complex numbers, and anything decompressed.</summary>
    public const long ArrayBytes = 2L << 30;

    public const int Dimensions = 32;

    /// <summary>An NPY header, a WAV format chunk or a variable's name.</summary>
    public const int HeaderBytes = 1 << 16;

    /// <summary>The chunks of a WAV file, or the variables of a MAT or NPZ file.</summary>
    public const int Entries = 10_000;

    /// <summary>JSON and XML.</summary>
    public const int Nesting = 32;

    /// <summary>A geometry file or SigMF metadata.</summary>
    public const int DescriptionBytes = 64 << 20;

    /// <summary>The columns of a text table, which may hold one sensor a row.</summary>
    public const int Columns = 1 << 20;

    public const int RateHz = 100_000_000;

    /// <summary>Deflate cannot expand its input further than this.</summary>
    public const int DeflateRatio = 1032;
}

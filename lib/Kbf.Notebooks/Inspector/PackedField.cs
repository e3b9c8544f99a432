using System.Globalization;
using System.IO.Compression;
using Kbf.Research.Filtering;

namespace Kbf.Notebooks;

/// <summary>
/// One field's values over the steps, as the words that inspector-data.js unpacks. A number is rounded here, once, to the digits
/// that are shown, so the page has exactly the text of <see cref="NumberText"/> and the whole range of a double.
/// </summary>
internal sealed class PackedField
{
    // A word holds the decimal exponent plus its bias, then the sign, then the digits.
    private const int ExponentBias = 400, NotFinite = 1023, ExponentShift = 18, SignBit = 1 << 17;

    // Rows and columns of each step: −1 rows for no value, negative columns for a Hermitian matrix.
    private readonly List<int> sizes = [];
    private readonly List<int> words = [];

    public FieldValue? First { get; private set; }

    public static int CountOf(FieldValue? value) =>
        value is null ? 0 : value.Values.Length * (value.IsComplex && !IsHermitian(value) ? 2 : 1);

    /// <summary>The steps, all sizes and all words, deflated byte plane by byte plane, in base64.</summary>
    public static string Encode(IReadOnlyList<int> steps, PackedField[] fields)
    {
        int[] all = [.. steps, .. fields.SelectMany(field => field.sizes), .. fields.SelectMany(field => field.words)];
        using var bytes = new MemoryStream();
        using (var deflate = new ZLibStream(bytes, CompressionLevel.Optimal))
        {
            for (var shift = 0; shift < 32; shift += 8)
                deflate.Write(Array.ConvertAll(all, word => (byte)(word >> shift)));
        }
        return Convert.ToBase64String(bytes.ToArray());
    }

    public void Add(FieldValue? value)
    {
        First ??= value;
        var hermitian = value is not null && First!.IsComplex && IsHermitian(value);
        sizes.AddRange([value?.Rows ?? -1, hermitian ? -value!.Columns : value?.Columns ?? 0]);
        for (var i = 0; i < (value?.Values.Length ?? 0); i++)
        {
            var z = value!.Values[i];

            // A Hermitian matrix has real parts on and below its diagonal, and imaginary parts above.
            if (hermitian)
                words.Add(Word(i / value.Columns >= i % value.Columns ? z.Real : z.Imaginary));
            else if (First!.IsComplex)
                words.AddRange([Word(z.Real), Word(z.Imaginary)]);
            else
                words.Add(First.Kind == FieldKind.Integer ? (int)z.Real : Word(z.Real));
        }
    }

    private static bool IsHermitian(FieldValue value) => value.Shape is [> 1 and var n, var columns] && n == columns
        && Enumerable.Range(0, n * n).All(i => value.Values[i] == Complex.Conjugate(value[i % n, i / n]));

    private static int Word(double value)
    {
        var sign = value < 0 ? SignBit : 0;
        if (value == 0 || !double.IsFinite(value))
            return value == 0 ? 0 : NotFinite << ExponentShift | sign | (double.IsNaN(value) ? 0 : 1);

        // The text is d.ddddE±ddd.
        Span<char> text = stackalloc char[NumberText.Digits + 6];
        Math.Abs(value).TryFormat(text, out _, "E4", CultureInfo.InvariantCulture);
        text[1] = text[0];
        var digits = int.Parse(text.Slice(1, NumberText.Digits), CultureInfo.InvariantCulture);
        return (int.Parse(text[^4..], CultureInfo.InvariantCulture) + ExponentBias) << ExponentShift | sign | digits;
    }
}

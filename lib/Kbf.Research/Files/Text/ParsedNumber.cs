using System.Globalization;

namespace Kbf.Research.Files;

/// <summary>A number as people and programs spell it: 1.5, 1,5, 1+2i, (1+2j), 1.0 - 2.0im, 1.5D+03.</summary>
/// <param name="Value">The number.</param>
/// <param name="IsComplex">Whether it was written with an imaginary part.</param>
/// <param name="DecimalMark">The point or comma that was taken as the decimal mark, or none.</param>
/// <param name="MayBeThousands">Whether that mark could group thousands instead, as in 1,234.</param>
internal readonly record struct ParsedNumber(Complex Value, bool IsComplex, char? DecimalMark, bool MayBeThousands)
{
    private const int Longest = 256;

    public static bool IsNumber(string text) => TryParse(text, out _);

    public static bool TryParse(ReadOnlySpan<char> text, out ParsedNumber number)
    {
        number = default;
        text = text.Trim().Trim('\'');
        if (text.Length is 0 or > Longest)
            return false;
        var bracketed = text is ['(', .., ')'];
        Span<char> buffer = stackalloc char[text.Length];
        var plain = Plain(bracketed ? text[1..^1] : text, buffer);
        var unit = plain.EndsWith("im") ? 2 : plain is [.., 'i' or 'j'] ? 1 : 0;
        if (unit == 0)
        {
            // A spreadsheet's (1.5) is negative, so a bracketed real is not guessed at.
            return !bracketed && TryReal(plain, out number);
        }

        var body = plain[..^unit].TrimEnd('*');
        var split = body.Length - 1;
        while (split > 0 && !(body[split] is '+' or '-' && body[split - 1] is not ('e' or '+' or '-')))
            split--;
        ParsedNumber real = default;
        if (split > 0 && !TryReal(body[..split], out real))
            return false;
        var second = body[Math.Max(split, 0)..];
        if (!TryReal(second switch { "+" => "1", "-" => "-1", ['+', '-', ..] => second[1..], _ => second }, out var imaginary))
            return false;
        number = new(new(real.Value.Real, imaginary.Value.Real), true, real.DecimalMark ?? imaginary.DecimalMark, false);
        return true;
    }

    /// <summary>Lower case, with one kind of minus and of exponent, and no spaces but those between digits.</summary>
    private static ReadOnlySpan<char> Plain(ReadOnlySpan<char> text, Span<char> buffer)
    {
        var length = 0;
        for (var i = 0; i < text.Length; i++)
        {
            var (c, afterDigit) = (char.ToLowerInvariant(text[i]), i > 0 && char.IsAsciiDigit(text[i - 1]));
            if (!char.IsWhiteSpace(c))
                buffer[length++] = c switch { '−' or '–' => '-', 'd' or 'f' when afterDigit => 'e', _ => c };
            else if (afterDigit && text[i..].TrimStart() is [>= '0' and <= '9' or '.' or ',', ..])
                buffer[length++] = ' ';
        }
        return buffer[..length];
    }

    private static bool TryReal(ReadOnlySpan<char> text, out ParsedNumber number)
    {
        var at = text.LastIndexOfAny('.', ',');
        var digits = text.TrimStart("+-");
        Span<char> buffer = stackalloc char[text.Length];
        var length = 0;
        for (var i = 0; i < text.Length; i++)
        {
            // With both marks, as in 1,234.5, the first one groups thousands.
            var groups = i > 0 && i < at && text[i] is '.' or ',' && text[i] != text[at] && (at - i) % 4 == 0;
            if (!groups)
                buffer[length++] = i == at ? '.' : text[i];
        }
        var parsed = double.TryParse(buffer[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        if (digits is "inf")
            (parsed, value) = (true, text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity);
        var mayBeThousands = at == text.Length - 4 && digits is [>= '1' and <= '9', ..] && digits.Length <= 7 && !digits.Contains('e');
        number = new(value, false, at < 0 ? null : text[at], mayBeThousands);
        return parsed;
    }
}

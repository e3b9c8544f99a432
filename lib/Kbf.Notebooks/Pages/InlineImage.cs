using System.Text;
using System.Text.Json.Nodes;

namespace Kbf.Notebooks;

/// <summary>Puts a notebook's images inside its page.</summary>
internal static class InlineImage
{
    private const string AttachmentScheme = "attachment:";

    private static readonly Dictionary<string, string> MediaTypes = new(StringComparer.OrdinalIgnoreCase)
    {
        [".png"] = "image/png",
        [".jpg"] = "image/jpeg",
        [".jpeg"] = "image/jpeg",
        [".gif"] = "image/gif",
        [".webp"] = "image/webp",
        [".svg"] = "image/svg+xml",
    };

    /// <summary>A data address for a pasted image or an image file; any other address is left as it is.</summary>
    public static string Address(string address, string folder, JsonObject? attachments)
    {
        var name = Uri.UnescapeDataString(address);
        if (name.StartsWith(AttachmentScheme, StringComparison.Ordinal)
            && attachments?[name[AttachmentScheme.Length..]] is JsonObject { Count: > 0 } forms)
        {
            return Data(forms.GetAt(0).Key, NotebookReader.Joined(forms.GetAt(0).Value));
        }
        var path = Path.Combine(folder, name);
        return MediaTypes.TryGetValue(Path.GetExtension(path), out var mediaType) && File.Exists(path)
            ? $"data:{mediaType};base64,{Convert.ToBase64String(File.ReadAllBytes(path))}"
            : address;
    }

    /// <summary>A data address for an image as notebooks store it: SVG as text, the rest in base 64.</summary>
    public static string Data(string mediaType, string content) =>
        $"data:{mediaType};base64,{(content.Contains('<') ? Convert.ToBase64String(Encoding.UTF8.GetBytes(content)) : content.Trim())}";
}

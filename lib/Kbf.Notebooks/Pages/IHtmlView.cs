namespace Kbf.Notebooks;

/// <summary>A value that displays as HTML of its own making.</summary>
public interface IHtmlView
{
    /// <summary>
    /// The HTML, with any text from a user escaped. Its scripts run, and may use the global <c>Plotly</c>, and <c>katex</c> where
    /// it is defined. Jupyter leaves <c>document.currentScript</c> useless, so a script should find its element by id or class.
    /// </summary>
    string ToHtml();
}

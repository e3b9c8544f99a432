namespace Kbf.Notebooks;

/// <summary>Which libraries a page holds: KaTeX adds 0.7 MB, and plotly.js 3.6 MB more.</summary>
internal enum PageScripts
{
    None,
    Formulas,
    FormulasAndFigures,
}

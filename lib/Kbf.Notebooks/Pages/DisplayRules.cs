using Kbf.Research.Experiments;
using Kbf.Research.Signals;
using Plotly.NET;

namespace Kbf.Notebooks;

/// <summary>Chooses how a value displays: as a view, a figure, claims or sound, and otherwise by an <see cref="IDisplayRule"/>.</summary>
internal static class DisplayRules
{
    private static readonly IDisplayRule[] Rules =
    [
        new Rule<IHtmlView>(view => view.ToHtml()),
        new Rule<GenericChart>(Page.Figure),
        new Rule<IEnumerable<GenericChart>>(charts => string.Concat(charts.Select(Page.Figure))),
        new Rule<Claim>(ClaimView.Show),
        new Rule<IEnumerable<Claim>>(claims => string.Concat(claims.Select(ClaimView.Show))),
        new Rule<Audio>(sound => new AudioView([(sound.ToString(), sound)]).ToHtml()),
        .. typeof(DisplayRules).Assembly.GetTypes()
            .Where(type => type is { IsAbstract: false, IsGenericType: false } && type.IsAssignableTo(typeof(IDisplayRule)))
            .OrderBy(type => type.Name, StringComparer.Ordinal)
            .Select(type => (IDisplayRule)Activator.CreateInstance(type)!),
    ];

    public static bool Accepts(Type type) => Array.Exists(Rules, rule => rule.Accepts(type));

    public static string ToHtml(object value) => Rules.First(rule => rule.Accepts(value.GetType())).ToHtml(value);

    private sealed class Rule<T>(Func<T, string> toHtml) : IDisplayRule
    {
        public bool Accepts(Type type) => type.IsAssignableTo(typeof(T));

        public string ToHtml(object value) => toHtml((T)value);
    }
}

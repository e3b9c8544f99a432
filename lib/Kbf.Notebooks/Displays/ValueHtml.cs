using System.Collections;
using System.Globalization;
using System.Reflection;
using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Cell = Kbf.Notebooks.HtmlTable.Cell;

namespace Kbf.Notebooks;

/// <summary>Numbers, vectors, matrices and records as HTML, alone or as the value of a record's field.</summary>
internal static class ValueHtml
{
    private const int MostInARow = 12, MostUnfolded = 12, DeepestNesting = 2;

    private static readonly string[] ComplexHeadings = ["Value", "Magnitude", "Phase"];

    public static string Matrix(Matrix<Complex> m) => Grid(m.RowCount, m.ColumnCount, (r, c) => NumberText.Of(m[r, c]), mostColumns: 10);

    public static string Matrix(Matrix<double> m) => Grid(m.RowCount, m.ColumnCount, (r, c) => NumberText.Of(m[r, c]), mostColumns: 12);

    public static string Vector(IList<Complex> vector) => HtmlTable.Of(vector.Count, 3, c => ComplexHeadings[c], (r, c) =>
    {
        var z = vector[(int)r];
        return new(c == 0 ? NumberText.Of(z) : c == 1 ? NumberText.Of(z.Magnitude) : $"{NumberText.Of(double.RadiansToDegrees(z.Phase))}°");
    }, (24, 3), numbered: true);

    public static string Vector(IList<double> vector) =>
        HtmlTable.Of(vector.Count, 1, _ => "Value", (r, _) => new(NumberText.Of(vector[(int)r])), (24, 1), numbered: true);

    /// <summary>A step record with its formulas, or a record of settings. A step leaves out the fields that it does not have.</summary>
    public static string Record(object record, int depth = 0)
    {
        var type = record.GetType();
        var fields = StepField.Of(type);
        var rows = record is not IAlgorithm && fields.Any(field => field.Equation is not null)
            ? from field in fields
              let value = field.Read(record)
              where value is not null
              select (Page.Escape(field.Name) + Formula(field.Equation), Inline(value, depth + 1))
            : from property in StepField.Properties(type)
              where !property.PropertyType.IsAssignableTo(typeof(Delegate))
              select (Page.Escape(property.Name), Inline(Read(property, record), depth + 1));
        var name = type.Name.Contains("AnonymousType", StringComparison.Ordinal) ? null : type.Name.Split('`')[0];
        return (name is null ? "" : HtmlTable.Caption(name)) + HtmlTable.Pairs(rows);
    }

    /// <summary>One value in a table's cell.</summary>
    public static Cell Scalar(object? value) => value switch
    {
        null => new(""),
        Measurement measured => new(Page.Escape(measured.IsExact
            ? NumberText.Of(measured.Value)
            : $"{NumberText.Of(measured.Value)} [{NumberText.Of(measured.Low)}, {NumberText.Of(measured.High)}]")),
        Direction => Cell.Text(value.ToString()),
        not IEnumerable when FieldValue.Of(value) is { } number => new(NumberText.Of(number, 0)),
        _ => Cell.Text(Convert.ToString(value, CultureInfo.InvariantCulture)),
    };

    private static string Inline(object? value, int depth) => value switch
    {
        null => "<i>none</i>",
        string text => Page.Escape(text),
        Matrix<Complex> matrix => Folded(matrix.RowCount, matrix.ColumnCount, "complex", Matrix(matrix)),
        Matrix<double> matrix => Folded(matrix.RowCount, matrix.ColumnCount, "real", Matrix(matrix)),
        IEnumerable items when depth <= DeepestNesting => Row(items, depth),
        _ when depth <= DeepestNesting && StepField.IsRecord(value.GetType()) && !HasOwnText(value.GetType()) =>
            $"<div class=\"kbf-nested\">{Record(value, depth)}</div>",
        _ => Scalar(value).Html,
    };

    private static string Row(IEnumerable items, int depth)
    {
        // A sequence may have no end, so only a list shows its last items.
        var list = items as IList ?? items.Cast<object?>().Take(MostInARow + 1).ToArray();
        var shown = items is IList || list.Count <= MostInARow
            ? HtmlTable.Shown(list.Count, MostInARow)
            : [.. HtmlTable.Shown(MostInARow, MostInARow), null];
        var cells = shown.Select(index => (index, index is null ? null : list[(int)index]) switch
        {
            (null, _) => "<span>⋯</span>",
            (_, var item) when item is ValueType => $"<span><sub>{index + 1}</sub>{Inline(item, depth + 1)}</span>",
            (_, var item) => $"<div>{Inline(item, item is IEnumerable ? depth + 1 : depth)}</div>",
        });
        return list.Count == 0 ? "<i>none</i>" : $"<div class=\"kbf-row\">{string.Concat(cells)}</div>";
    }

    private static string Grid(int rows, int columns, Func<int, int, string> text, int mostColumns) =>
        HtmlTable.Of(rows, columns, c => $"{c + 1}", (r, c) => new(text((int)r, c)), (12, mostColumns), numbered: true);

    private static string Folded(int rows, int columns, string kind, string table) => (long)rows * columns <= MostUnfolded
        ? $"<div class=\"kbf-nested\">{table}</div>"
        : $"<details><summary>{rows} × {columns} {kind}</summary><div class=\"kbf-nested\">{table}</div></details>";

    private static string Formula(EquationAttribute? equation) => equation is null
        ? ""
        : $"<div class=\"kbf-formula\"><span class=\"kbf-math\">{Page.Escape(equation.Latex)}</span>"
            + $"<small>{Page.Escape(equation.Number)}</small></div>";

    private static bool HasOwnText(Type type) => type.GetMethod(nameof(ToString), []) is { } method
        && method.DeclaringType == type && !method.IsDefined(typeof(System.Runtime.CompilerServices.CompilerGeneratedAttribute));

    // A derived property may have no value for these settings, which must not hide the others.
    private static object? Read(PropertyInfo property, object record)
    {
        try
        {
            return property.GetValue(record);
        }
        catch (TargetInvocationException error)
        {
            return $"({error.InnerException?.Message})";
        }
    }
}

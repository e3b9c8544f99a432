namespace Kbf.Research.Numerics;

/// <summary>The Hungarian method: pairs each row with a column of its own at the least total cost.</summary>
internal static class Assignment
{
    /// <summary>Fills in each row's column, for row-major costs with no more rows than columns.</summary>
    public static void Solve(ReadOnlySpan<double> costs, int columns, Span<int> columnOfRow)
    {
        if (!TryCheapestOfEachRow(costs, columns, columnOfRow))
            Negotiate(costs, columns, columnOfRow);
    }

    // Where no two rows want the same column, as with estimates near their sources, there is nothing to settle.
    private static bool TryCheapestOfEachRow(ReadOnlySpan<double> costs, int columns, Span<int> columnOfRow)
    {
        for (var row = 0; row < columnOfRow.Length; row++)
        {
            var best = 0;
            for (var j = 1; j < columns; j++)
                best = costs[row * columns + j] < costs[row * columns + best] ? j : best;
            if (columnOfRow[..row].Contains(columnOfRow[row] = best))
                return false;
        }
        return true;
    }

    private static void Negotiate(ReadOnlySpan<double> costs, int columns, Span<int> columnOfRow)
    {
        // Index 0 is a dummy column that holds the row being placed.
        Span<double> rowPotential = stackalloc double[columnOfRow.Length + 1];
        Span<double> columnPotential = stackalloc double[columns + 1], slack = stackalloc double[columns + 1];
        Span<int> rowOf = stackalloc int[columns + 1], cameFrom = stackalloc int[columns + 1];
        Span<bool> visited = stackalloc bool[columns + 1];
        for (var row = 1; row <= columnOfRow.Length; row++)
        {
            rowOf[0] = row;
            slack.Fill(double.PositiveInfinity);
            visited.Clear();
            var current = 0;
            while (rowOf[current] != 0)
            {
                visited[current] = true;
                int from = rowOf[current], next = 0;
                for (var j = 1; j <= columns; j++)
                {
                    if (visited[j])
                        continue;
                    var reduced = costs[(from - 1) * columns + j - 1] - rowPotential[from] - columnPotential[j];
                    if (reduced < slack[j])
                        (slack[j], cameFrom[j]) = (reduced, current);
                    if (next == 0 || slack[j] < slack[next])
                        next = j;
                }
                var least = slack[next];
                for (var j = 0; j <= columns; j++)
                {
                    if (visited[j])
                        (rowPotential[rowOf[j]], columnPotential[j]) = (rowPotential[rowOf[j]] + least, columnPotential[j] - least);
                    else
                        slack[j] -= least;
                }
                current = next;
            }
            for (; current != 0; current = cameFrom[current])
                rowOf[current] = rowOf[cameFrom[current]];
        }
        for (var j = 1; j <= columns; j++)
        {
            if (rowOf[j] != 0)
                columnOfRow[rowOf[j] - 1] = j - 1;
        }
    }
}

namespace MarkovDsl.Solvers.Algebra;

/// <summary>
/// Polynomials in proportion to the stationary distribution of an irreducible chain whose rates are polynomials.
/// </summary>
/// <remarks>
/// Where detailed balance holds whatever the symbols stand for, they are products of rates along a tree. Otherwise
/// states are eliminated as for numbers, with each row held over a common denominator. That denominator is an earlier
/// pivot and divides out exactly (Bareiss, 1968), so no entry outgrows a minor of the generator.
/// </remarks>
internal static class StationaryPolynomials
{
    /// <param name="rates">For each state, its rate to each other state that it leads to. They are used up.</param>
    /// <param name="ring">Counts the work.</param>
    public static Polynomial[] Of(Dictionary<int, Polynomial>[] rates, PolynomialRing ring) =>
        ByDetailedBalance(rates, ring) ?? ByElimination(rates, ring);

    private static Polynomial[]? ByDetailedBalance(Dictionary<int, Polynomial>[] rates, PolynomialRing ring)
    {
        Dictionary<int, Fraction> shares = new() { [0] = Fraction.One };
        Queue<int> pending = new([0]);
        while (pending.TryDequeue(out int state))
        {
            foreach (var (target, forth) in rates[state])
            {
                if (!rates[target].TryGetValue(state, out var back))
                {
                    return null;
                }

                var share = shares[state].Times(new(forth, back), ring);
                if (shares.TryAdd(target, share))
                {
                    pending.Enqueue(target);
                }
                else if (shares[target] != share)
                {
                    return null;
                }
            }
        }

        var multiple = Polynomial.One;
        foreach (var (_, denominator) in shares.Values)
        {
            multiple = ring.Multiply(multiple, new Fraction(denominator, multiple).Cancelled(ring).Numerator);
        }

        return
        [
            .. rates.Select(
                (_, state) => ring.Multiply(shares[state].Numerator, ring.Divide(multiple, shares[state].Denominator))
            ),
        ];
    }

    private static Polynomial[] ByElimination(Dictionary<int, Polynomial>[] rows, PolynomialRing ring)
    {
        List<int> remaining = [.. Enumerable.Range(0, rows.Length)];
        var denominators = Array.ConvertAll(rows, _ => Polynomial.One);
        var lastPivot = Polynomial.One;
        Stack<(int State, Polynomial Pivot, (int Source, Polynomial Rate)[] Entering)> gone = [];
        while (remaining.Count > 1)
        {
            var inDegrees = remaining.SelectMany(state => rows[state].Keys).CountBy(target => target).ToDictionary();
            int state = remaining.MinBy(each => inDegrees[each] * rows[each].Count);
            remaining.Remove(state);

            var leaving = rows[state].ToDictionary(entry => entry.Key, entry => OverLastPivot(state, entry.Value));
            var pivot = Polynomial.Sum(leaving.Values);
            int[] sources = [.. remaining.Where(source => rows[source].ContainsKey(state))];
            gone.Push((state, pivot, [.. sources.Select(i => (i, OverLastPivot(i, rows[i][state])))]));
            Array.ForEach(sources, source => Bypass(source, state, leaving, pivot));
            lastPivot = pivot;
        }

        var weights = new Polynomial[rows.Length];
        weights[remaining[0]] = lastPivot;
        foreach (var (state, pivot, entering) in gone)
        {
            var inflow = ring.SumOfProducts(entering.Select(entry => (weights[entry.Source], entry.Rate)));
            weights[state] = ring.Divide(inflow, pivot);
        }

        return weights;

        Polynomial OverLastPivot(int row, Polynomial rate) =>
            denominators[row] == lastPivot ? rate : ring.Divide(ring.Multiply(rate, lastPivot), denominators[row]);

        // a(i,j) becomes a(i,j) + a(i,k) a(k,j) / s(k), over the denominator s(k).
        void Bypass(int source, int state, Dictionary<int, Polynomial> leaving, Polynomial pivot)
        {
            var row = rows[source];
            row.Remove(state, out var entering);
            foreach (int target in row.Keys.Union(leaving.Keys).Where(target => target != source).ToArray())
            {
                var direct = row.GetValueOrDefault(target, Polynomial.Zero);
                var onward = leaving.GetValueOrDefault(target, Polynomial.Zero);
                row[target] = ring.Divide(
                    ring.SumOfProducts([(direct, pivot), (entering!, onward)]),
                    denominators[source]
                );
            }

            denominators[source] = pivot;
        }
    }
}

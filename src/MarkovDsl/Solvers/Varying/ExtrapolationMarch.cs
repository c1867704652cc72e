using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// Solves x' = x Q(t) by the extrapolated implicit Euler method (Hairer and Wanner, "Solving Ordinary Differential
/// Equations II", IV.9). A step is crossed in 1, 2, ... 8 equal parts, each a solve without subtraction, so stiffness
/// costs nothing; Neville's scheme then takes the part's length to 0. Every entry's error is held relatively.
/// </summary>
internal sealed class ExtrapolationMarch : March
{
    private const int Order = RateSurvey.Block;

    /// <summary>Entries below this share of the mass that can still move are held absolutely.</summary>
    private const double Smallest = 1e-14;

    /// <summary>
    /// No step is longer than the question's span over this. It is no round number, so that steps do not fall on one
    /// phase of a periodic rate.
    /// </summary>
    private const double LeastSteps = 41 * Math.PI;

    private readonly Resolvent<double> resolvent;
    private readonly RateSurvey survey;
    private readonly double tolerance;
    private readonly double[][] table,
        samples;
    private readonly double[] rates,
        factored,
        leaks,
        carried,
        hazards;
    private readonly bool[] canMove;
    private RateClock? clock;

    /// <summary>The time from the origin to the start of the piece. Elapsed time keeps digits that a late clock lacks.</summary>
    private double pieceOffset;
    private double pieceEnd,
        position,
        stride,
        error,
        slack = 1;

    public ExtrapolationMarch(VaryingMatrix matrix, double[] start, double origin, double tolerance)
        : base(matrix, start, origin)
    {
        this.tolerance = Math.Clamp(tolerance / 2, 5e-12, 1e-6);
        (resolvent, survey) = (new(matrix.Size, matrix.From, matrix.To), new(matrix, origin));
        table = [.. Enumerable.Range(0, Order).Select(_ => new double[Vector.Length])];
        samples = [.. Enumerable.Range(0, Order + 1).Select(_ => new double[matrix.Count])];
        (rates, factored, hazards) = (new double[matrix.Count], new double[matrix.Count], new double[matrix.Count]);
        (leaks, carried, canMove) = (new double[matrix.Size], new double[matrix.Size], new bool[matrix.Size]);
        Array.ForEach(matrix.From, state => canMove[state] = true);
        pieceEnd = origin;
    }

    public override Accuracy Accuracy =>
        new(SolverMethod.Extrapolation, error + (4000 * Math.Sqrt(Steps + 1) * Rounding.Unit), isProven: false, Steps);

    private delegate (double Offset, double Speed) Reader(double position, double[] rates);

    public override void AdvanceTo(double time, double span, Action tick)
    {
        var ahead = survey.Between(Time, time, tick, Slack);
        long tries = 0;
        pieceEnd = Math.Min(pieceEnd, ahead.BreakAfter(Time));
        while (Time < time)
        {
            if (Time >= pieceEnd)
            {
                BeginPiece(ahead.BreakAfter(Time), time, span);
                continue;
            }

            double stop = Math.Min(time, pieceEnd),
                goal = clock!.PositionAt(stop);
            clock.End = stop;
            while (position < goal)
            {
                tick();
                slack = Math.Min(++tries % 1000 == 0 ? 10 * slack : slack, Slack);
                TryStep(clock, goal, span);
                Time = Math.Min(clock.TimeAt(position), stop);
            }

            Time = stop;
        }
    }

    private void BeginPiece(double end, double time, double span)
    {
        (pieceOffset, pieceEnd) = (Time - Origin, end);
        clock = new(Matrix, Time, pieceEnd, Math.Min(span, time - Time));
        (position, stride) = (
            0,
            stride > 0 && !clock.IsLogarithmic ? stride
            : clock.IsLogarithmic ? 0.5
            : span / LeastSteps
        );
        if (clock.IsLogarithmic)
        {
            var means = clock.MeanRates();
            Extrapolate(
                (at, target) =>
                {
                    means.CopyTo(target, 0);
                    return (at, 1);
                },
                clock.HeadLength
            );
            Accept();
            Time += clock.HeadLength;
            position = clock.PositionAt(Time);
        }
    }

    private void TryStep(RateClock piece, double goal, double span)
    {
        // A first step far beyond 1 / rate would see only weights of 0, and take that for accuracy.
        double reach = Math.Min(span / LeastSteps, Math.Max(1 / DiscountRate, Time - Origin));
        double longest = piece.IsLogarithmic ? Math.Log(1 + (reach / Math.Exp(position))) : reach;
        double shortest = piece.IsLogarithmic ? 1e-12 : Math.Max(32 * Rounding.Unit * Time, 1e-290);
        double length = Math.Max(Math.Min(stride, longest), shortest);

        // Every part of a step ends on a double if the step is a multiple of 840 of their gaps. Rounded times would
        // make noise of a rate such as t - 100.
        double grain = piece.IsLogarithmic ? 0 : 840 * (Math.BitIncrement(Time + length) - (Time + length));
        length = Math.Min(grain > 0 && length > grain ? length - (length % grain) : length, goal - position);
        if (length > shortest && !IsSmooth(piece, length))
        {
            stride = length / 3;
            return;
        }

        double excess = Extrapolate(piece.Read, length);
        double factor = Math.Clamp(0.8 * Math.Pow(excess, -1.0 / Order), 0.1, 4);
        if (excess <= 1 || length <= shortest)
        {
            Accept();
            stride = Math.Max(length * factor, length < stride && factor >= 1 ? Math.Max(stride, grain) : grain);
            position = length == goal - position ? goal : position + length;
        }
        else
        {
            stride = length * factor;
        }
    }

    /// <summary>
    /// Whether each rate's eighth difference is small. The method reads no rate in the first eighth of a step, and
    /// would not notice a jump there.
    /// </summary>
    private bool IsSmooth(RateClock piece, double length)
    {
        Span<double> speeds = stackalloc double[Order + 1],
            values = stackalloc double[Order + 1];
        for (int j = 0; j <= Order; j++)
        {
            speeds[j] = piece.Read(position + (length * j / Order), samples[j]).Speed;
        }

        for (int i = 0; i < rates.Length; i++)
        {
            double largest = 0;
            for (int j = 0; j <= Order; j++)
            {
                largest = Math.Max(largest, values[j] = samples[j][i] * speeds[j]);
            }

            double difference = RateSurvey.Roughness(values) / slack;
            if (
                difference > 1e-8 * largest
                && difference * length > tolerance * (Smallest + Math.Min(1e-2, hazards[i]))
            )
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Fills the table for one step, and gives the largest ratio of an entry's error to what is allowed.</summary>
    private double Extrapolate(Reader read, double length)
    {
        int size = Matrix.Size;
        for (int parts = 1; parts <= Order; parts++)
        {
            var row = table[parts - 1];
            Array.Clear(row);
            Array.Copy(Vector, row, size);
            for (int part = 1; part <= parts; part++)
            {
                Euler(row, read(position + (length * part / parts), rates), length / parts);
            }

            for (int lower = parts - 1; lower >= 1; lower--)
            {
                var (coarse, fine) = (table[lower - 1], table[lower]);
                double gain = (double)lower / (parts - lower);
                for (int i = 0; i < row.Length; i++)
                {
                    coarse[i] = fine[i] + ((fine[i] - coarse[i]) * gain);
                }
            }
        }

        double worth = Smallest * Math.Max(Math.Exp(-DiscountRate * Origin), 1e-270);
        double spent = Math.Min(Math.Max(Time - Origin, length), 1 / DiscountRate);
        double moving = 1e-270,
            excess = 0;
        for (int state = 0; state < size; state++)
        {
            moving += canMove[state] ? Vector[state] : 0;
        }

        for (int i = 0; i < Vector.Length; i++)
        {
            double scale =
                i < size
                    ? Math.Abs(table[0][i]) + (Smallest * moving)
                    : Math.Abs(table[0][i]) + Vector[i] + (worth * (i < FiredAt ? spent : 1));
            excess = Math.Max(excess, Math.Abs(table[0][i] - table[1][i]) / (tolerance * slack * scale));
        }

        return double.IsNaN(excess)
            ? throw new SolverException($"The rates near time {TextTable.Number(Time)} are too large to be followed.")
            : excess;
    }

    private void Euler(double[] row, (double Offset, double Speed) at, double length)
    {
        int size = Matrix.Size;
        double duration = length * at.Speed,
            elapsed = pieceOffset + at.Offset,
            weight = DiscountRate == 0 ? 1 : Math.Exp(-DiscountRate * (Origin + elapsed));
        for (int i = 0; i < rates.Length; i++)
        {
            rates[i] *= duration;
        }

        if (Steps == 0 || !rates.AsSpan().SequenceEqual(factored))
        {
            Array.Fill(leaks, 1);
            resolvent.Factor(rates, leaks);
            rates.CopyTo(factored, 0);
        }

        resolvent.Solve(row.AsSpan(0, size));
        for (int state = 0; state < size; state++)
        {
            row[size + state] += weight * duration * row[state];
        }

        for (int i = 0; i < rates.Length; i++)
        {
            Book(row, i, row[Matrix.From[i]] * rates[i], weight, elapsed);
        }
    }

    /// <summary>Takes the step. Earlier errors move with the chain, which lets them fade as they really do.</summary>
    private void Accept()
    {
        int size = Matrix.Size;
        for (int part = 0; part < Order; part++)
        {
            resolvent.Solve(carried);
        }

        double total = 0,
            norm = 0;
        for (int i = 0; i < Vector.Length; i++)
        {
            Vector[i] = Math.Max(0, table[0][i] + (i < size ? 0 : Vector[i]));
        }

        for (int state = 0; state < size; state++)
        {
            total += Vector[state];
            norm += Math.Abs(carried[state] += table[0][state] - table[1][state]);
        }

        for (int state = 0; state < size; state++)
        {
            Vector[state] /= total;
        }

        for (int i = 0; i < hazards.Length; i++)
        {
            hazards[i] += rates[i] * Order;
        }

        (error, Steps) = (Math.Max(error, norm), Steps + 1);
    }
}

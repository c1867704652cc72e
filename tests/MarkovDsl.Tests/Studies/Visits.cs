using System.Text;
using MarkovDsl.Studies;

namespace MarkovDsl.Tests.Studied;

/// <summary>Histories for tests.</summary>
internal static class Visits
{
    /// <summary>Reads a text with the columns id, t and state, by way of a file.</summary>
    public static Histories Read(string text, string? dateFormat = null, Encoding? encoding = null)
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.csv");
        try
        {
            File.WriteAllText(path, text, encoding ?? new UTF8Encoding(false));
            return Histories.Read(path, subject: "id", time: "t", state: "state", dateFormat);
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>Follows subjects of an illness, without the library's simulator, at six visits about a year apart.</summary>
    public static Histories Simulate(Illness truth, int subjects, Random random)
    {
        List<(int, double, Illness.State)> visits = [];
        for (int subject = 0; subject < subjects; subject++)
        {
            var (state, time, nextVisit) = (Illness.State.Well, 0.0, 0.0);
            while (state != Illness.State.Dead && nextVisit < 6)
            {
                bool isWell = state == Illness.State.Well;
                var (change, die) = isWell ? (truth.Onset, truth.DieWell) : (truth.Recover, truth.DieIll);
                time -= Math.Log(1 - random.NextDouble()) / (change + die);
                for (; nextVisit < Math.Min(time, 6); nextVisit += 0.5 + random.NextDouble())
                {
                    visits.Add((subject, nextVisit, state));
                }

                var other = isWell ? Illness.State.Ill : Illness.State.Well;
                state = random.NextDouble() * (change + die) < die ? Illness.State.Dead : other;
            }

            if (state == Illness.State.Dead && nextVisit < 6)
            {
                visits.Add((subject, time, state));
            }
        }

        return Histories.From(visits).EnteredExactly(Illness.State.Dead);
    }
}

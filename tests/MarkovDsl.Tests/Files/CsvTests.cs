using System.Text;

namespace MarkovDsl.Tests.Files;

public class CsvTests : WithFolder
{
    [Theory]
    [InlineData("from,to,rate\nÜp,Down,0.05\nDown,Üp,1.5\n")]
    [InlineData(" RATE (per hour) ; To ;FROM\r\n0,05;Down ; Üp\r\n;;\r\n\r\n1,5;Üp;Down")]
    [InlineData("Pump, rev. 2\r\rSource\tTarget\tRate\t\rÜp\tDown\t5 %\t\rDown\tÜp\t150%\t\r")]
    [InlineData(
        "sep=,\n,From State,To State,Rate,Comment\n,\"Üp\",\"Down\",\"0,05\",\"a\nnote\"\n,Down, \"Üp\",3/2,\n"
    )]
    [InlineData("from,to,rate\nÜp,Üp,-0.05\nÜp,Down,0.025\nÜp,Down,2.5E-2\nDown,Üp,1.5\n")]
    [InlineData("from,to,rate (%)\nÜp,Down,5\nDown,Üp,150%\n")]
    [InlineData(",Üp,Down\nÜp,-0.05,0.05\nDown,1.5,-1.5\n")]
    [InlineData("Rates, per hour;;\n\nstate; DOWN ;üp;;\nÜp;0,05;;;\n;;\nDown;0;1,5;;\n")]
    [InlineData("\"Üp\",\"Down\"\n\"Üp\",0,0.05\n\"Down\",1.5,0\n")]
    [InlineData(",,\n,,Üp,Down\n,Üp,,0.05\n,Down,1.5\n")]
    public void A_file_as_people_save_it_gives_the_clean_chain(string text)
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(false),
            new UTF8Encoding(true),
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
            CodePagesEncodingProvider.Instance.GetEncoding(1252),
        ];
        Assert.All(encodings, encoding =>
        {
            File.WriteAllText(PathOf("a.csv"), text, encoding);
            var chain = ChainFile.ReadContinuous(PathOf("a.csv"));
            Assert.Equal(["Üp", "Down"], chain.States);
            Assert.Equal(
                (0.05, 1.5, 1),
                (chain.Generator["Üp", "Down"], chain.Generator["Down", "Üp"], chain.At(0)["Üp"])
            );
        });
    }

    [Theory]
    [InlineData(",0,1\n0,0,1\n1,0.25,0.75\n")]
    [InlineData("state;0;1\n0;;100%\n1;25%;\n")]
    [InlineData("from,to,probability\n0,1,1\n1,0,0.25\n")]
    [InlineData(",0,1\n0,0,0.999999999999999\n1,0.25,0.75\n")]
    public void Discrete_chains_with_numbered_states(string text) =>
        Assert.Equal(
            new[,]
            {
                { 0, 1 },
                { 0.25, 0.75 },
            },
            ChainFile.ReadDiscrete(Write("a.csv", text)).Transitions.ToMatrix().ToArray()
        );

    [Theory]
    [InlineData(false, ",A,B\nA,-1,2\nB,1,-2\n", 2, "transposed")]
    [InlineData(true, ",A,B\nA,0.9,0.5\nB,0.1,0.5\n", 2, "transposed")]
    [InlineData(true, "Title\n\n,A,B\nA,0.5,0.5\nB,0.33,0.66\n", 5, "sums to 0.99")]
    [InlineData(true, ",A,B\nA,0,0.5\nB,1,0\n", 2, "sums to 0.5")]
    [InlineData(false, ",A,B\nA,0.9,0.1\nB,0.5,0.5\n", 2, "ReadDiscrete")]
    [InlineData(false, ",A,B\nA,,1\nC,1,\n", 3, "'C' is an unknown state")]
    [InlineData(false, "from\\to,A,B,C,[initial]\nA,,1,1,1\nB,1,,1,0\n", 1, "cut off")]
    [InlineData(false, ",A,B,C\nA,,1,1\nB,1,,1\nC,1", 4, "cut off")]
    [InlineData(false, ",A,B\nA,,1\nA,1,\n", 3, "two rows")]
    [InlineData(false, ",A,B\nA,0,0,5\nB,1,0\n", 2, "decimal comma")]
    [InlineData(false, "from,to,rate\n\"A\nA\",B,1\r\n\r\nB,A", 5, "cut off")]
    [InlineData(false, "from,to,rate\nA,B,0,5\n", 2, "decimal comma")]
    [InlineData(false, "from;to;rate\nA;B;1.000\nB;A;7\n", 2, "thousands")]
    [InlineData(false, "from,to,rate\nA,B,\"1,000\"\n", 2, "thousands")]
    [InlineData(false, "from;to;rate\nA;B;0,5\nB;A;1.000\n", 3, "two ways")]
    [InlineData(false, "from,to,rate\nA,B,-1\n", 2, "-1")]
    [InlineData(false, "from,to,rate\nA,B,NaN\n", 2, "not a number")]
    [InlineData(false, "from,to,probability\nA,B,1\n", 1, "ReadDiscrete")]
    [InlineData(false, "from,to,rate,initial\nA,B,1,0.5\n", 1, "sum to 0.5")]
    [InlineData(false, "A,B,1\nB,A,2\n", 1, "header")]
    [InlineData(false, "from,to,rate\nAll up,Down,1\nDown,All  up,2\n", 3, "spacing")]
    [InlineData(false, "from,to,rate\n#Up,Down,1\nUp,Down,2\n", 3, "comment mark")]
    [InlineData(false, "from,to,rate,name\nUp,Down,0,001\n", 2, "decimal comma")]
    [InlineData(false, "", 1, "header")]
    [InlineData(false, "from,to,rate\nUp,Down,1\ndown,Up,2\n", 3, "only in case")]
    [InlineData(false, "from,to,rate,[rewards] Cost\nUp,Down,1,5\n", 1, "[reward] Name")]
    [InlineData(false, "from,to,rate\nA,B,\"1,200.50\"\n", 2, "both a point and a comma")]
    [InlineData(false, "PK\u0003\u0004\0\0\0\0", 1, "not a text file")]
    public void What_is_wrong_is_placed_and_explained(bool isDiscrete, string text, int line, string cause)
    {
        string path = Write("bad.csv", text);
        var fault = Says.Error<ChainFormatException>(
            () => isDiscrete ? ChainFile.ReadDiscrete(path) : ChainFile.ReadContinuous(path),
            "bad.csv",
            cause
        );
        Assert.Equal(line, fault.Line);
    }

    [Fact]
    public void Genotypes_differ_in_case_on_purpose() =>
        Near.Relative(
            0.5,
            ChainFile.ReadDiscrete(Write("a.csv", "from,to,probability\nAa,AA,0.25\nAa,aa,0.25\n")).SteadyState()["aa"]
        );

    [Fact]
    public void A_line_without_end_is_refused() =>
        Says.Error<ChainFormatException>(
            () => ChainFile.ReadContinuous(Write("a.csv", new string('x', 17_000_000))),
            "limit"
        );

    [Fact]
    public void Results_over_time()
    {
        Make.Rates(("=Up", "Down", 2)).Down("Down").Build().SaveOverTime(PathOf("a.csv"), [0, 0.5]);
        Make.Steps(("A", "B", 0.5)).Build().SaveOverTime(PathOf("b.csv"), Enumerable.Range(0, 3));
        Make.Steps(("A", "B", 0.5)).Build().SaveOverTime(PathOf("c.csv"), new List<long> { 2, 5_000_000_000 });
        Assert.Equal(["2,0.25,0.75", "5000000000,0,1"], File.ReadAllLines(PathOf("c.csv"))[1..]);
        Assert.Equal("2,0.25,0.75", File.ReadAllLines(PathOf("b.csv"))[^1]);
        var lines = File.ReadAllLines(PathOf("a.csv"));
        Assert.Equal(["time,'=Up,Down,Availability,Unavailability", "0,1,0,1,0"], lines[..2]);
        Near.Relative(
            Math.Exp(-1),
            double.Parse(lines[2].Split(',')[1], System.Globalization.CultureInfo.InvariantCulture)
        );
    }
}

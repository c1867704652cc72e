namespace MarkovDsl.Tests.Files;

/// <summary>One chain of three states, saved in the ways in which people and programs save one.</summary>
public class TableFormTests : WithFolder
{
    private const string Names = "Well|Very ill|Décès";
    private const string Head = ",Well,Very ill,Décès\n";
    private const string Living = "Well,0.85,0.1,0.05\nVery ill,0.2,0.7,0.1\n";
    private const string Rows = Living + "Décès,0,0,1\n";
    private const string Bare = "0.85,0.1,0.05\n0.2,0.7,0.1\n0,0,1\n";
    private const string Numbered = "1,0.85,0.1,0.05\n2,0.2,0.7,0.1\n3,0,0,1\n";
    private const string List = "from,to,probability\n";
    private const string FromWell = "Well,Very ill,0.1\nWell,Décès,0.05\n";
    private const string Moves = FromWell + "Very ill,Well,0.2\nVery ill,Décès,0.1\n";

    private static readonly double[,] Clean =
    {
        { 0.85, 0.1, 0.05 },
        { 0.2, 0.7, 0.1 },
        { 0, 0, 1 },
    };

    /// <summary>The text, the states that it gives, and the numbers of its warnings.</summary>
    public static TheoryData<string, string, string> Forms =>
        new()
        {
            { Head + Rows, Names, "" },
            { Bare, "0|1|2", "101" },
            { "Well,Very ill,Décès\n" + Bare, Names, "101" },
            { "0,1,2\n" + Bare, "0|1|2", "101" },
            { Rows, Names, "101" },
            { Numbered, "1|2|3", "101" },
            { ",V1,V2,V3\n" + Numbered, "1|2|3", "101" },
            { "V1,V2,V3\n" + Numbered, "1|2|3", "101" },
            { ",V1,V2,V3\n" + Rows, Names, "101" },
            { ",X1,X2,X3\n" + Numbered, "1|2|3", "101" },
            { "0,1,2,3\n" + Numbered, "1|2|3", "" },
            { Head + Numbered, Names, "101" },
            { "Décès,Very ill,Well,state\n0.05,0.1,0.85,Well\n0.1,0.7,0.2,Very ill\n1,0,0,Décès\n", Names, "" },
            {
                ",To\u00A0a,To\u00A0b,To\u00A0c\nFrom a,0.85,0.1,0.05\nFrom b,0.2,0.7,0.1\nFrom c,0,0,1\n",
                "a|b|c",
                "101"
            },
            { (List + Moves).Replace("Well", "*Well"), "*" + Names, "" },
            { List + Moves + "*adjusted for age,Smith,2019\n", Names, "108" },
            { "Well,Well,0.85\n" + Moves + "Very ill,Very ill,0.7\n", Names, "109" },
            { "1,1,0.85\n1,2,0.1\n1,3,0.05\n2,1,0.2\n2,2,0.7\n2,3,0.1\n", "1|2|3", "109" },
            { ",Well,Very.ill,Décès\n" + Rows, Names, "101" },
            { ",AA.,AA,AA..1\nAA+,0.85,0.1,0.05\nAA,0.2,0.7,0.1\nAA-,0,0,1\n", "AA+|AA|AA-", "101" },
            {
                ",To Décès,To Very ill,To Well\nFrom Well,0.05,0.1,0.85\nFrom Very ill,0.1,0.7,0.2\nFrom Décès,1,0,0\n",
                Names,
                "101"
            },
            { "state,next_c,next_b,next_a\na,0.05,0.1,0.85\nb,0.1,0.7,0.2\nc,1,0,0\n", "a|b|c", "101" },
            { Head + "Well,85,10,5\nVery ill,20,70,10\nDécès,0,0,100\n", Names, "104" },
            { Head + Living, Names, "105" },
            { Head + Living + "Décès,0,0,0\n", Names, "105" },
            { Head + "Well,0.85,0.1,0.05\nVery ill,0.2,0.7,0.1\nDécès,NA,NA,1\n", Names, "111" },
            {
                ",Well,Very ill,Décès,Total\nWell,0.85,0.1,0.05,1\nVery ill,0.2,0.7,0.1,1\nDécès,0,0,1,1\nTotal,1.05,0.8,1.15,3\n",
                Names,
                "107 108"
            },
            {
                ",Well,Very ill,Décès,Cost\nWell,0.85,0.1,0.05,70\nVery ill,0.2,0.7,0.1,900\nDécès,0,0,1,0\n",
                Names,
                "107"
            },
            {
                "No,State,Well,Very ill,Décès\n1,Well,0.85,0.1,0.05\n2,Very ill,0.2,0.7,0.1\n3,Décès,0,0,1\n",
                Names,
                "107"
            },
            { Head + Rows + "\nSource: registry,2019\n", Names, "108" },
            { "# exported\n" + Head + "# the living\n" + Rows, Names, "" },
            { List + Moves, Names, "" },
            { "# exported\n" + List + FromWell + "# second stage\nVery ill,Well,0.2\nVery ill,Décès,0.1\n", Names, "" },
            { List + Moves + "\nSource: Smith, Jones, 2019\n", Names, "108" },
            { "source,target,weight\n" + Moves, Names, "109" },
            { "State,Next state,P\n" + Moves, Names, "109" },
            { "StateFrom,StateTo,TransitionProbability\n" + Moves, Names, "109" },
            { "Zustand,Folgezustand,Wert\n" + Moves, Names, "109" },
            { List + FromWell + "Very ill\u200B,Well,0.2\nVery ill,De\u0301ce\u0300s,0.1\n", Names, "102" },
            { List + "0,1.0,0.1\n0,2.0,0.05\n1,0.0,0.2\n1,2.0,0.1\n", "0|1|2", "102" },
            {
                "from,to,probability,note\nWell,Very ill,0.1,trial\nWell,Décès,0.05,\"\nVery ill,Well,0.2,\"\nVery ill,Décès,0.1,registry\n",
                Names,
                ""
            },
            {
                "from,to,probability,note\nWell,Very ill,0.1,\"see p. 4\nWell,Décès,0.05,\nVery ill,Well,0.2,6\"\nVery ill,Décès,0.1,\n",
                Names,
                ""
            },
            { List + "Well,Very ill,0.1\n\",Décès,0.05\nVery ill,Well,0.2\n,Décès,0.1\n", Names, "111" },
        };

    [Theory]
    [MemberData(nameof(Forms))]
    public void Each_form_gives_the_clean_chain_however_it_is_respelled(string text, string states, string warnings)
    {
        string[] respelled =
        [
            text,
            text.Replace(',', '\t').Replace("\n", "\r\n"),
            text.Replace(',', ';').Replace('.', ',').Replace("y,i", "y.i").Replace("A,,", "A..").Replace("A,;", "A.;"),
            "Table 2: yearly transitions\n\n" + text.Replace("\n", "\n\n"),
            "\uFEFF" + text.TrimEnd('\n'),
        ];
        Assert.All(respelled, each =>
        {
            var chain = ChainFile.ReadDiscrete(Write("a.csv", each));
            AssertClean(chain);
            Assert.Equal(states.Split('|'), chain.States);
            Assert.Equal(warnings, Warnings(chain));
        });
    }

    [Theory]
    [InlineData("0.85 0.1  0.05\n0.2  0.7  0.1\n0    0    1\n")]
    [InlineData(
        "| | A | B | C |\n|---|---|---|---|\n| A | 0.85 | 0.1 | 0.05 |\n| B | 0.2 | 0.7 | 0.1 |\n| C | 0 | 0 | 1 |\n"
    )]
    public void Spaces_and_bars_part_cells_too(string text) =>
        AssertClean(ChainFile.ReadDiscrete(Write("a.txt", text)));

    [Theory]
    [InlineData("scenario,from,to,probability\nbase,A,B,0.1\nlow,A,B,0.05\n", "'scenario'", "Where")]
    [InlineData("scenario,from,to,probability\nbase,A,B,0.1\nlow,A,C,0.05\n", "'scenario'", "Where")]
    [InlineData("from,to,probability,x\nA,B,0.1,m\nB,A,0.1,m\nA,B,0.2,f\n", "'x'", "Where")]
    [InlineData("from,to,probability,note\nA,B,0.1,m\nB,A,0.1,m\nA,B,0.2,f\nB,A,0.2,f\n", "'note'", "Where")]
    [InlineData("sex,from,A,B\nm,A,0.5,0.5\nm,B,0,1\nf,A,0.4,0.6\nf,B,0,1\n", "'sex'", "Where")]
    [InlineData("from,to,probability,unit\nA,B,0.1,per month\nB,A,0.05,per year\n", "'unit'", "one unit")]
    [InlineData("from,to,probability,note\nA,B,0.1,monthly\nB,A,0.05,annual\n", "'note'", "one unit")]
    [InlineData("from,to,probability,Einheit\nA,B,0.1,pro Jahr\nB,A,0.05,pro Monat\n", "'Einheit'", "one unit")]
    [InlineData("from,to,value,type\nA,B,0.1,probability\nB,A,0.5,mean time\n", "'type'", "one unit")]
    [InlineData(List + "# base\nA,B,0.1\n# low\nA,B,0.05\n", "line 3", "second table")]
    [InlineData("from,to,base,worst\nA,B,0.1,0.2\n", "'worst'", "ValueColumn")]
    [InlineData(",A,B\nA,170,30\nB,8,32\n", "sums to 200", "Rescale")]
    [InlineData(",A,B\nA,0.5,0.497\nB,0,1\n", "sums to 0.997", "Rescale")]
    [InlineData(",A,B\nA,0.5,0.4985\nB,0,1\n", "sums to 0.9985", "Rescale")]
    [InlineData(",To A,To B\nFrom A,0.9,0.5\nFrom B,0.1,0.5\n", "transposed", "Transpose")]
    [InlineData(",A,B,C\nA,0,0,0\nB,0.5,0.25,0\nC,0.5,0.75,0\n", "transposed", "Transpose")]
    [InlineData("A,B\n#DIV/0!,0.5\n0.5,0.5\n", "'#DIV/0!'", "not a number")]
    [InlineData(List + "#REF!,B,0.5\nB,A,0.5\n", "'#REF!'", "formula")]
    [InlineData("state,next,p\nA,B,about 0.1\nB,A,0.5\nA,C,0.2\n", "'about 0.1'", "not a number")]
    [InlineData("A,B,0.5\nA,C,0.5\nB,A,0.5\n", "sums to 0.5", "Rescale")]
    [InlineData(List + "Up,Dead,0.5\nIll,Dead.,0.5\n", "'Dead.'", "Spell them alike")]
    [InlineData(List + "Up,B,0.5\nB,\uFF35\uFF50,0.5\n", "width", "Spell them alike")]
    [InlineData(
        "from,to,probability,name,[initial]\nA,é,1,,1\né,A,0.5,,0\ne\u0301,A,0.2,,\n",
        "look like one",
        "alike"
    )]
    [InlineData(List + "A,B,0.5\nB\0,A,0.5\n", "line 3", "NUL")]
    [InlineData(",Well,Dead\nWel,0.9,0.1\nDead,0,1\n", "'Wel'", "spell them alike")]
    [InlineData("0.5,0.2,0.3\n0.1,0.8,0.1\n", "2 rows and 3 columns", "square")]
    [InlineData(List + "A,B,0.5\nB,C,0.5\nDea", "no 'to'", "cut off")]
    public void What_could_be_read_in_two_ways_is_refused_with_its_cure(string text, string cause, string cure) =>
        Says.Error<ChainFormatException>(() => ChainFile.ReadDiscrete(Write("a.csv", text)), cause, cure);

    [Fact]
    public void Options_say_what_the_file_cannot()
    {
        string scenarios =
            "Scenario," + List + string.Concat(Moves.Split('\n')[..^1].Select(row => $"Base,{row}\nlow,{row}1\n"));
        var reader = new ChainReader { Where = { ["scenario"] = "base" } };
        AssertClean(reader.ReadDiscrete(Write("a.csv", scenarios)));
        Says.Error<ChainFormatException>(
            () => reader.ReadDiscrete(Write("a.csv", scenarios.Replace("Base", "high"))),
            "'high', 'low'"
        );
        AssertClean(
            new ChainReader { Rescale = true }.ReadDiscrete(
                Write("a.csv", Head + "Well,170,20,10\nVery ill,8,28,4\nDécès,0,0,0\n")
            )
        );
        AssertClean(
            new ChainReader { Transpose = true }.ReadDiscrete(Write("a.csv", "0.85,0.2,0\n0.1,0.7,0\n0.05,0.1,1\n"))
        );
        AssertClean(
            new ChainReader { ValueColumn = "base" }.ReadDiscrete(
                Write("a.csv", "from,to,base,worst\n" + Moves.Replace("\n", ",0.3\n"))
            )
        );
    }

    [Fact]
    public void Rounded_rows_are_rescaled_with_a_warning()
    {
        var chain = ChainFile.ReadDiscrete(
            Write("a.csv", Head + "Well,0.8333,0.1111,0.0555\nVery ill,0.1667,0.6667,0.1667\nDécès,0,0,1\n")
        );
        Near.Relative(555.0 / 9999, chain.Transitions["Well", "Décès"]);
        Near.Relative(1667.0 / 10001, chain.Transitions["Very ill", "Décès"]);
        Assert.Equal("103", Warnings(chain));
    }

    [Fact]
    public void A_state_that_is_never_entered_needs_no_column()
    {
        var chain = ChainFile.ReadDiscrete(Write("a.csv", ",Exit,Fruit\nDoor,0,1\nFruit,0.25,0.75\nExit,1,0\n"));
        Near.Relative(5, chain.Until("Exit").Mean);
        Assert.Equal("106", Warnings(chain));
    }

    [Theory]
    [InlineData(List + "WELL,Well,0.9\nWell,Dead,0.1\n")]
    [InlineData("from,to,probability,[initial]\nWell,Dead,0.1,1\nWELL,Dead,0.1,\n")]
    public void Names_that_are_almost_alike_but_may_be_meant_get_a_warning(string text)
    {
        var chain = ChainFile.ReadDiscrete(Write("a.csv", text));
        Assert.Equal((3, "116"), (chain.StateCount, Warnings(chain)));
    }

    [Fact]
    public void Causes_of_one_transition_add_up()
    {
        var chain = ChainFile.ReadContinuous(
            Write("a.csv", "from,to,rate,cause\nUp,Down,1,wear\nUp,Down,2,shock\nDown,Up,5,repair\n")
        );
        Assert.Equal((3, "107 110"), (chain.Generator["Up", "Down"], Warnings(chain)));
    }

    [Fact]
    public void Every_damaged_form_gives_a_chain_or_our_exception()
    {
        string[] texts = [.. Forms.Select(form => (string)form[0])];
        string[] scraps =
        [
            "",
            "",
            "\n",
            "\"",
            ",",
            ";",
            " ",
            "-",
            "0",
            "1",
            "1e308",
            "#",
            "%",
            "NA",
            "Total",
            "[down]",
            "[initial]",
            "\uFFFE",
            "To ",
            "|",
        ];
        var random = new Random(5);
        int read = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            string text = texts[random.Next(texts.Length)];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(text.Length + 1);
                int cut = random.Next(random.Next(4) == 0 ? 40 : 3);
                text = text[..at] + scraps[random.Next(scraps.Length)] + text[Math.Min(text.Length, at + cut)..];
            }

            var reader = new ChainReader { Rescale = trial % 5 == 0, Transpose = trial % 11 == 0 };
            string path = Write("a.csv", text);
            var error = Record.Exception(() =>
                trial % 3 == 0 ? reader.ReadContinuous(path) : reader.ReadDiscrete(path)
            );
            Assert.True(error is null or ChainFormatException, $"{text}\n{error}");
            read += error is null ? 1 : 0;
        }

        Assert.InRange(read, 200, 1500);
    }

    internal static void AssertClean(DiscreteChain<string> chain)
    {
        Assert.Equal(3, chain.StateCount);
        for (int i = 0; i < 9; i++)
        {
            Near.Relative(Clean[i / 3, i % 3], chain.Transitions[chain.States[i / 3], chain.States[i % 3]]);
        }
    }

    private static string Warnings(MarkovChain<string> chain) =>
        string.Join(' ', chain.Warnings.Select(warning => warning.Id[3..]));
}

using System.Text;
using MarkovDsl.Studies;

namespace MarkovDsl.Tests.Studied;

/// <summary>Every file that is read holds one death in 40 days of life.</summary>
public class VisitFileTests
{
    [Theory]
    [InlineData("id,t,state\n1,0,Alive\n1,14.5,Dead\n2,0,Alive\n2,25.5,Alive\n")]
    [InlineData("ID;T;State\r\n1;0;ALIVE\r\n1;14,5;dead\r\n2;0;alive\r\n2;25,5;Alive\r\n")]
    [InlineData("state\tt\tid\nAlive\t25.5\t2\nDead\t14.5\t1\nAlive\t0\t1\nAlive\t0\t2")]
    [InlineData(
        "\"\",\"id\",\"t\",\"state\"\n\"1\",1,-5,\"Alive\"\n\"2\",1,20,NA\n\"3\",1,NA,\"Alive\"\n\"4\",1,35,\"Dead\""
    )]
    [InlineData("id,t,state\n1,101012,Alive\n1,101052,Dead")]
    [InlineData("id,t,state\n1,31. 1. 2024,Alive\n1,11.  3. 2024,Dead")]
    [InlineData("id t state\n1 0 Alive\n1 40 Dead")]
    [InlineData("id,t,state\n1,0,0\n1,40,1")]
    [InlineData("id,t,state\n1,0,Alive\n1,40,Dead\n1,40,Alive\n\n,,\n")]
    [InlineData("id,t,state\n1,2024-01-31,Alive\n1,2024-03-11,Dead")]
    [InlineData("id,t,state\n1,31/01/2024,Alive\n1,11/03/2024,Dead")]
    [InlineData("id,t,state\n1,1/31/2024 6:00 PM,Alive\n1,3/11/2024 6:00 PM,Dead")]
    [InlineData("id;t;state\n1;31.01.2024;Alive\n1;11.03.2024;Dead")]
    [InlineData("id,t,state\n1,31JAN2024,Alive\n1,11MAR2024,Dead")]
    [InlineData("id,t,state\n1,2024-01-31T12:00:00Z,Alive\n1,2024-03-11T14:00:00+02:00,Dead")]
    public void A_file_is_read_as_it_was_saved(string text) => HasOneDeathIn40Days(Visits.Read(text));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void So_is_any_encoding(string name)
    {
        var visits = Visits.Read(
            "id,t,state\nRené,0,Alive\nRenè,0,Alive\nRené,15,Dead\nRenè,25,Alive",
            encoding: Encoding.GetEncoding(name)
        );
        Assert.Equal(2, visits.SubjectCount);
        HasOneDeathIn40Days(visits);
    }

    [Fact]
    public void A_date_with_two_readings_needs_its_format()
    {
        const string Text = "id,t,state\n1,01/02/2024,Alive\n1,12/03/2024,Dead";
        Says.Error<ChainFormatException>(
            () => Visits.Read(Text),
            "line 2",
            "1 February 2024",
            "2 January 2024",
            "dateFormat"
        );
        HasOneDeathIn40Days(Visits.Read(Text, "d/M/yyyy"));
        Says.Error<ChainFormatException>(() => Visits.Read("id,t,state\n1,20240131,Alive"), "a number or a date");
    }

    [Fact]
    public void Rows_that_are_left_out_are_named()
    {
        var visits = Visits.Read("id,t,state\n1,0,Alive\n1,7,\n1,40,Dead").EnteredExactly("Dead");
        Assert.Contains("line 3", Assert.Single(new Life().Fit(visits, m => m.Rate).Warnings));
    }

    [Fact]
    public void What_means_nothing_to_the_model_is_refused()
    {
        static object Fit(string text) => new Life().Fit(Visits.Read(text), m => m.Rate);

        Says.Error<ChainFormatException>(() => Fit("id,t,state\n1,0,Alive\n1,1,Gone"), "line 3", "Gone", "Alive, Dead");
        Says.Error<ChainFormatException>(() => Fit("id,t,state\n1,0,1\n1,1,1"), "from 0", "from 1");
        Says.Error<ChainFormatException>(
            () => Fit("id,t,state,smoker\n1,0,Alive,often\n1,1,Dead,1"),
            "line 2",
            "often"
        );
        Says.Error<ChainFormatException>(() => Fit("id,time,state\n1,0,Alive"), "'t'");
        Says.Model(() => new Ageing().Fit(Visits.Read("id,t,state\n1,2024-01-31,Up"), m => m.Slope), "no unit of time");
    }

    private static void HasOneDeathIn40Days(Histories visits) =>
        Near.Relative(1 / 40.0, new Life().Fit(visits.EnteredExactly("Dead"), m => m.Rate).Model.Rate, 1e-5);
}

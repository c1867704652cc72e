namespace MarkovDsl.Tests.Files;

/// <summary>Files as version 1 saves them. They must open in every later version, so they are never rewritten.</summary>
public class StoredFormatTests
{
    [Theory]
    [InlineData("list.csv")]
    [InlineData("matrix.csv")]
    [InlineData("plant.tra")]
    public void A_stored_power_plant_opens_whole(string file)
    {
        var plant = ChainFile.ReadContinuous(Path.Combine(AppContext.BaseDirectory, "Files", "Stored", file));
        Assert.Equal(["BothUp", "OneUp", "BothDown"], plant.States);
        Near.Relative(1.0 / 121, plant.SteadyState().Unavailability);
        Near.Relative(10.0 / 11, plant.SteadyState().Rewards["Output"]);
        Near.Relative(13_000, plant.MeanTimeToFailure());
        Assert.Equal(file != "matrix.csv", plant.SteadyState().Flows.ContainsKey("Repair"));
    }
}

using MarkovDsl.Systems;

namespace MarkovDsl.Samples;

/// <summary>Disks that keep their data through any two failures. They are rebuilt one at a time, which strains the others.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record DiskGroup(int Size = 10, double RebuildHours = 24)
{
    [Component]
    (Repairable, int) Disks => (new(Mtbf: 500_000, RebuildHours), Size);

    [Structure]
    Block KeepsData(Parts p) => p.Disks.AtLeast(Size - 2);

    [Coupling]
    Coupling Rebuild(Parts p) => Coupling.Crew(1, p.Disks);

    [Coupling]
    Coupling Strain(Parts p) => p.Disks.Stressed(3, when: !p.Disks.All);
}

/// <summary>Groups of disks behind two controllers.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record StorageArray(int GroupCount = 8, double RebuildHours = 24)
{
    [Component]
    (DiskGroup, int) Groups => (new(RebuildHours: RebuildHours), GroupCount);

    [Component]
    (Repairable, int) Controllers => (new(Mtbf: 200_000, Mttr: 4), 2);

    [Structure]
    Block Serves(Parts p) => p.Groups.All & p.Controllers.Any;

    [Reward]
    Block HoldsData(Parts p) => p.Groups.All;
}

static class StorageArrayExample
{
    public static void Run()
    {
        Console.WriteLine("Rebuild  A group loses data in 5 years  The array stops in 5 years  Unavailability");
        foreach (double hours in new[] { 6, 24, 96.0 })
        {
            var group = new DiskGroup(RebuildHours: hours).Build();
            var array = new StorageArray(RebuildHours: hours).Build();
            Console.WriteLine(
                $"{hours,5} h  {group.Unreliability(43_800),-29:0.000e+0}  {array.Unreliability(43_800),-26:0.000e+0}  {array.SteadyState().Unavailability:0.000e+0}"
            );
        }

        Console.WriteLine($"\n{new StorageArray().Build().Importance()}");
    }
}

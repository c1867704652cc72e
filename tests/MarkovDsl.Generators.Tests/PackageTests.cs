using System.Diagnostics;
using System.IO.Compression;
using System.Reflection;

namespace MarkovDsl.Generators.Tests;

/// <summary>Packs what has been built, and uses it from a new project outside the checkout, as a user would.</summary>
public sealed class PackageTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("markovdsl-package");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void The_package_runs_the_readme_and_reports_and_fixes_mistakes()
    {
        string feed = Path.Combine(folder.FullName, "feed"),
            app = folder.CreateSubdirectory("app").FullName;
        string configuration = typeof(PackageTests)
            .Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()
            .Configuration;

        // Packing also validates the packages against the last release.
        var packing = Dotnet(Harness.Root, $"pack --no-build -c {configuration} -o \"{feed}\"");
        Assert.True(packing.Code == 0, packing.Text);
        string package = Directory.GetFiles(feed, "MarkovDsl.?.*.nupkg").Single();
        using (var archive = ZipFile.OpenRead(package))
        {
            Assert.Superset(
                new HashSet<string>
                {
                    "README.md",
                    "LICENSE",
                    "lib/net10.0/MarkovDsl.xml",
                    "analyzers/dotnet/cs/MarkovDsl.CodeFixes.dll",
                    "docs/diagnostics.md",
                },
                archive.Entries.Select(entry => entry.FullName).ToHashSet()
            );
        }

        string version = Path.GetFileNameWithoutExtension(package)["MarkovDsl.".Length..];
        using (var archive = ZipFile.OpenRead(Path.Combine(feed, $"MarkovDsl.Reports.{version}.nupkg")))
        {
            using var manifest = new StreamReader(archive.GetEntry("MarkovDsl.Reports.nuspec").Open());
            Assert.Contains($"id=\"MarkovDsl\" version=\"[{version}]\"", manifest.ReadToEnd());
        }

        // The project has its own folder of packages, so that no earlier build of the same version is found in a cache.
        string cache = Dotnet(app, "nuget locals global-packages --list").Text.Split(':', 2)[1].Trim();
        File.WriteAllText(
            Path.Combine(app, "app.csproj"),
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <InvariantGlobalization>true</InvariantGlobalization>
                <NuGetAudit>false</NuGetAudit>
                <RestoreSources>{feed};{cache}</RestoreSources>
                <RestorePackagesPath>../packages</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="MarkovDsl.Reports" Version="{version}" />
              </ItemGroup>
            </Project>
            """
        );
        string program = Path.Combine(app, "Program.cs"),
            model = ManualTests.Blocks("README.md")[0].Code;
        File.WriteAllText(program, model);
        Assert.Matches(@"^0\.99173553", Dotnet(app, "run").Text);

        File.WriteAllText(program, model.Replace("[State] OneUp,", "[State] OneUp, Forgotten,"));
        Assert.Contains("warning MKV007: The state 'Forgotten'", Dotnet(app, "build --no-restore").Text);

        // A signature that names a missing generated type stops the analyzers, and the cause must still be told, once.
        foreach (string extra in new[] { "", "class User { PowerPlant.Chain? chain; }" })
        {
            File.WriteAllText(program, model.Replace("partial ", "") + extra);
            Assert.Single(Dotnet(app, "build --no-restore").Text.Split("Build FAILED")[0].Split('\n'), line =>
                line.Contains("error MKV001")
            );
        }

        // A warning without a fix, ahead of the others, must not keep them from being mended.
        model = model.Replace("[State] OneUp,", "[State] OneUp, Forgotten,");
        File.WriteAllText(program, model.Replace("partial ", "").Replace("2 / Mttr", "1 / 100"));
        Dotnet(app, "format analyzers --no-restore --diagnostics MKV001 MKV006");
        Assert.Equal(model.Replace("2 / Mttr", "1.0 / 100"), File.ReadAllText(program));
    }

    private static (int Code, string Text) Dotnet(string directory, string arguments)
    {
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = directory,
            RedirectStandardOutput = true,
        };
        foreach (
            string inherited in start
                .Environment.Keys.Where(key => key.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase))
                .ToList()
        )
        {
            start.Environment.Remove(inherited);
        }

        // A build server that outlived the command would keep its output open.
        (
            start.Environment["MSBUILDDISABLENODEREUSE"],
            start.Environment["UseSharedCompilation"],
            start.Environment["DOTNET_CLI_UI_LANGUAGE"]
        ) = ("1", "false", "en");
        using var process = Process.Start(start);
        string text = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, text);
    }
}

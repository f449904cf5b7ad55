using SymbSk.Benchmarks;

// build.sh passes the release executable first.
switch (args)
{
    case [_] or [_, "bdd"]:
        BddBenchmark.Run();
        return 0;
    case [_, "sat"]:
        SatBenchmark.Run();
        return 0;
    case [_, "sat", var queries] when Directory.Exists(queries):
        SatBenchmark.Run(queries);
        return 0;
    case [_, "queries", var formulas, var target] when Directory.Exists(formulas):
        QueryBenchmark.Dump(formulas, target);
        return 0;
    case [_, "incremental"]:
        return IncrementalBenchmark.Run();
    case [var executable, "size"]:
        return SizeBenchmark.Run(executable);
    case [var executable, "growth"]:
        return GrowthBenchmark.Run(executable);
    case [var executable, "games", .. var more] when more is [] or ["large"]:
        return GameBenchmark.Run(executable, withLarge: more is [_]);
    case [var executable, "forests", .. var folders] when folders.Length > 0 && folders.All(Directory.Exists):
        return ForestBenchmark.Run(executable, folders);
    case [var executable, "questions", var folder, .. var chooser] when Directory.Exists(folder) && chooser.Length <= 1:
        return QuestionBenchmark.Run(executable, folder, chooser.FirstOrDefault(executable));
    case [var executable, "synthesis", .. var paths, "--peer", var peer] when paths.Length > 0 && paths.All(Path.Exists):
        return SynthesisBenchmark.Run(executable, paths, peer);
    case [var executable, "synthesis", .. var paths] when paths.Length > 0 && paths.All(Path.Exists):
        return SynthesisBenchmark.Run(executable, paths, peer: null);
    case [var executable, "words", var folder, .. var options] when options.Length % 2 == 0:
        return WordBenchmark.Run(executable, folder, options.Chunk(2).ToLookup(pair => pair[0], pair => pair[1]));
    case [var executable, var folder, .. var options] when Directory.Exists(folder) && options.Length % 2 == 0:
        return SolverBenchmark.Run(executable, folder, options.Chunk(2).ToLookup(pair => pair[0], pair => pair[1]));
    default:
        Console.Error.WriteLine("""
            usage: ./build.sh bench [bdd]
                   ./build.sh bench sat [QUERIES]
                   ./build.sh bench queries FOLDER QUERIES
                   ./build.sh bench incremental
                   ./build.sh bench size
                   ./build.sh bench growth
                   ./build.sh bench games [large]
                   ./build.sh bench forests FOLDER...
                   ./build.sh bench questions FOLDER [EXECUTABLE-THAT-CHOOSES]
                   ./build.sh bench synthesis FILE-OR-FOLDER... [--peer 'COMMAND {} {out}']
                   ./build.sh bench words NEW-FOLDER [--peer 'NAME=COMMAND {}']... [--timeout SECONDS] [--jobs N]
                   ./build.sh bench FOLDER [--peer 'NAME=COMMAND {}']... [--timeout SECONDS] [--jobs N] [--out FOLDER]
            """);
        return 1;
}

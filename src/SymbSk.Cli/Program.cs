using SymbSk.Cli;

OwnProcess.Prepare();
return App.Run(args, new Terminal(Console.Out, Console.Error, () => Console.In, OwnsProcess: true) { CalledAs = OwnProcess.CalledAs() });

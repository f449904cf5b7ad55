using System.CommandLine;
using System.CommandLine.Invocation;
using SymbSk.Commands;

namespace SymbSk.Cli;

/// <summary>A completion script and a manual page, both made from the commands themselves, so that neither can fall behind.</summary>
internal sealed class ShellHelp(Func<Command, IEnumerable<string>> lines) : SynchronousCommandLineAction
{
    public const string Completion = "--completion";
    public const string Manual = "--manual";
    public const string Notices = "--notices";

    public override bool ClearsParseErrors => true;

    public static void AddTo(Command root)
    {
        root.Add(new Option<bool>(Completion) { Description = "Print a completion script for bash", Action = new ShellHelp(Script) });
        root.Add(new Option<bool>(Manual) { Description = "Print the manual page, for man", Action = new ShellHelp(Page) });
        root.Add(new Option<bool>(Notices)
        {
            Description = "Print the licences of SymbSk and of the libraries in it",
            Action = new ShellHelp(_ => [LegalNotices.Text]),
        });
    }

    public override int Invoke(ParseResult parseResult)
    {
        parseResult.InvocationConfiguration.Output.WriteLine(string.Join('\n', lines(parseResult.RootCommandResult.Command)));
        return ExitCode.Success;
    }

    private static IEnumerable<string> Script(Command root)
    {
        static string Flags(Command command) =>
            string.Join(' ', command.Options.Where(option => !option.Hidden).Select(option => option.Name));
        var choices = root.Subcommands.SelectMany(command => command.Options)
            .Where(option => option.HelpName?.Contains('|') == true).DistinctBy(option => option.Name);
        return
        [
            "_symbsk() {",
            "  local word=${COMP_WORDS[COMP_CWORD]} words=",
            "  case ${COMP_WORDS[COMP_CWORD - 1]} in",
            .. choices.Select(option =>
                $"    {option.Name}) words='{string.Join(' ', option.HelpName!.Split('|').Where(choice => !choice.Contains(',')))}' ;;"),
            "  esac",
            "  if [[ $word == -* ]]; then",
            "    case ${COMP_WORDS[1]} in",
            .. root.Subcommands.Select(command => $"      {command.Name}) words='{Flags(command)}' ;;"),
            $"      *) words='{Flags(root.Subcommands[0])} {Flags(root)}' ;;",
            "    esac",
            "  elif ((COMP_CWORD == 1)); then",
            $"    words='{string.Join(' ', root.Subcommands.Select(command => command.Name))}'",
            "  fi",
            "  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")",
            "}",
            "complete -o default -F _symbsk symbsk",
        ];
    }

    private static IEnumerable<string> Page(Command root)
    {
        static string Text(string? text) => $"\\&{text?.Replace("\\", "\\e").Replace("-", "\\-")}";
        static string[] Item(string name, string? description) => [".TP", $"\\fB{Text(name)}\\fR", Text(description)];
        static string Usage(Option option) => $"{string.Join(", ", [.. option.Aliases, option.Name])} {option.HelpName}".Trim();
        static IEnumerable<string> Options(Command command) =>
            command.Options.Where(option => option.Name != "--help" && !option.Hidden)
                .SelectMany(option => Item(Usage(option), option.Description));
        return
        [
            ".TH SYMBSK 1", ".nh", ".ad l", ".SH NAME", "symbsk \\- solve quantified Boolean formulas, and prove both answers",
            ".SH DESCRIPTION", Text(root.Description), .. Options(root), ".SH COMMANDS",
            .. root.Subcommands.SelectMany(command => (string[])
            [
                $".SS {Text($"symbsk {command.Name} {string.Join(' ', command.Arguments.Select(argument => argument.Name))}")}",
                Text(command.Description),
                .. command.Arguments.SelectMany(argument => Item(argument.Name, argument.Description)),
                .. Options(command),
            ]),
        ];
    }
}

/* Chooses the command and turns its status into the exit status. */
#include <errno.h>
#include <string.h>

#include "core/system/arena.h"
#include "core/util/build_info.h"
#include "core/util/names.h"
#include "core/util/output.h"
#include "experiments/cli/cli.h"

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static const Command *find_command(const char *name, cb_error *error) {
    Suggestion suggestion = {.wrong = name};
    for (size_t i = 0; COMMANDS[i]; i++) {
        if (strcmp(COMMANDS[i]->name, name) == 0)
            return COMMANDS[i];
        suggestion_offer(&suggestion, COMMANDS[i]->name);
    }
    suggestion_report(&suggestion, "command", error);
    return NULL;
}

/* argv starts at the command's name. */
static cb_status dispatch(int argc, char **argv, cb_error *error) {
    if (strcmp(argv[0], "--version") == 0) {
        if (argc > 1)
            return FAIL(error, CB_ERR_INPUT, "--version takes no arguments");
        printf("chordbench %s (commit %s, %s)\n", CB_VERSION, build_commit, build_compiler);
        return CB_OK;
    }
    bool help = asks_for_help(argv[0]) || strcmp(argv[0], "help") == 0;
    if (help && argc == 1) {
        cli_print_overview(stdout);
        return CB_OK;
    }
    const Command *command = find_command(argv[help], error);
    if (!command)
        return CB_ERR_INPUT;
    argc -= 1 + help;
    argv += 1 + help;
    for (int i = 0; i < argc && strcmp(argv[i], "--") != 0; i++)
        help = help || asks_for_help(argv[i]);
    if (help) {
        cli_print_help(command, cli_find_subject(command, argc, argv));
        return CB_OK;
    }
    Arguments arguments;
    SCOPED(arena_free) Arena arena = {0};
    TRY(cli_parse(command, argc, argv, &arena, &arguments, error));
    return command->run(&arguments, error);
}

int main(int argc, char **argv) {
    if (argc < 2) {
        cli_print_overview(stderr);
        return EXIT_USAGE;
    }
    exit_on_exhaustion();
    output_guard_start();
    cb_error error = {0};
    cb_status status = dispatch(argc - 1, argv + 1, &error);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == CB_OK)
        status = FAIL(&error, CB_ERR_IO, "cannot write standard output: %s", strerror(errno));
    if (status == CB_OK)
        return EXIT_DONE;
    fprintf(stderr, "chordbench: %s\n", error.message);
    return status == CB_ERR_INPUT || status == CB_ERR_NOT_CHORDAL ? EXIT_USAGE : EXIT_FAILED;
}

#include "experiments/cli/command_line.h"

#include <ctype.h>
#include <string.h>

#include "core/util/params.h"
#include "experiments/cli/cli.h"

static bool is_listed(const char *name, const char *const *names) {
    for (; names && *names; names++)
        if (strcmp(name, *names) == 0)
            return true;
    return false;
}

/* Control characters become spaces, so that the command stays on one line. */
static void append_word(const char *word, Text *out) {
    bool plain = *word != '\0';
    for (const char *letter = word; *letter; letter++)
        plain = plain && (isalnum((unsigned char)*letter) || strchr("+,-./:=_", *letter));
    text_append(out, plain ? " " : " '");
    for (; *word; word++) {
        if (*word == '\'')
            text_append(out, "'\\''");
        else
            text_append_bytes(out, iscntrl((unsigned char)*word) ? " " : word, 1);
    }
    text_append(out, plain ? "" : "'");
}

void cli_append_changed_flags(const cb_params *params, const char *const *skipped, Text *out) {
    cb_params defaults;
    cb_params_init(&defaults, params->table);
    for (size_t i = 0; params->table[i]; i++) {
        const cb_param *param = params->table[i];
        if (!params->values[i].given || is_listed(param->name, skipped))
            continue;
        char buffer[CB_NUMBER_SIZE], preset[CB_NUMBER_SIZE];
        const char *text = param_value_text(param, &params->values[i], buffer);
        if (param->preset &&
            strcmp(text, param->unless ? param_default(params, param)
                                       : param_value_text(param, &defaults.values[i], preset)) == 0)
            continue;
        text_append(out, " ");
        cli_describe_flag(&(cb_param){.name = param->name, .type = CB_FLAG}, out);
        if (param->type != CB_FLAG)
            append_word(text, out);
        else if (!params->values[i].integer)
            text_append(out, "=off");
    }
}

void cli_append_gen_command(const cb_family *family, const cb_params *params, int64_t seed,
                            Text *out) {
    text_printf(out, "chordbench gen %s", family->name);
    cli_append_changed_flags(params, NULL, out);
    text_printf(out, " --seed %lld", (long long)seed);
}

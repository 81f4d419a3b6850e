/* Completion for bash. */
#include "sim/cli/help.h"

#include "sim/options/policy_spec.h"

static void print_value_case(FILE *out, const struct option_info *option)
{
    fprintf(out, "    --%s) ", option->name);
    if (option->type == VALUE_POLICY) {
        fputs("compopt -o default 2>/dev/null; words='", out);
        for (const struct policy_type *each = policy_after(NULL); each; each = policy_after(each))
            fprintf(out, "%s ", each->name);
        fputs("' ;;\n", out);
    } else if (option->type == VALUE_PATH) {
        fputs("compopt -o default 2>/dev/null ;;\n", out);
    } else {
        fprintf(out, "words='%s' ;;\n", option->words ? option->words : "");
    }
}

static void print_names_case(FILE *out, enum subcommand subcommand)
{
    fprintf(out, "        %s:-*) words='--help", subcommand_info(subcommand)->name);
    for (enum option_id id = 0; id < OPTION_COUNT; id++) {
        unsigned traits = option_info(id)->traits;

        if (traits & 1U << subcommand && !(traits & HIDDEN))
            fprintf(out, " --%s", option_info(id)->name);
    }
    fputs("' ;;\n", out);
}

void completion_print(FILE *out)
{
    fputs("# Completion for mmulab, written by `mmulab completion`.\n"
          "# shellcheck shell=bash\n"
          "_mmulab() {\n"
          "    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=\n"
          "    # bash splits --mode=sv39 into three words.\n"
          "    if [[ $word == = ]]; then\n"
          "        word=\n"
          "    elif [[ $previous == = ]]; then\n"
          "        previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
          "    fi\n"
          "    case $previous in\n",
          out);
    for (enum option_id id = 0; id < OPTION_COUNT; id++) {
        if (option_info(id)->type != VALUE_FLAG && !(option_info(id)->traits & HIDDEN))
            print_value_case(out, option_info(id));
    }
    fputs("    *)\n        case ${COMP_WORDS[1]}:$word in\n", out);
    for (enum subcommand each = 0; each < SUBCOMMAND_COUNT; each++)
        print_names_case(out, each);
    fputs("        *) compopt -o default 2>/dev/null ;;\n"
          "        esac\n"
          "        ;;\n"
          "    esac\n"
          "    if ((COMP_CWORD == 1)); then\n"
          "        words='",
          out);
    for (enum subcommand each = 0; each < SUBCOMMAND_COUNT; each++)
        fprintf(out, "%s ", subcommand_info(each)->name);
    fputs("--help --version'\n"
          "    fi\n"
          "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
          "}\n"
          "complete -F _mmulab mmulab\n",
          out);
}

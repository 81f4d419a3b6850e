#include "sim/options/policy_spec.h"

#include "model/base/allocate.h"
#include "sim/host/units.h"
#include "sim/plugin/plugin.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static size_t parameter_count(const struct policy_type *type)
{
    size_t count = 0;

    while (count < POLICY_MAX_PARAMETERS && type->parameters[count].key)
        count++;
    return count;
}

static const char *default_of(const struct policy_parameter *parameter)
{
    return parameter->default_value ? parameter->default_value : "";
}

static void add_to_list(char *list, size_t size, const char *item)
{
    size_t used = strlen(list);

    snprintf(list + used, size - used, "%s%s", used ? ", " : "", item);
}

static bool is_one_of(const char *value, const char *choices)
{
    for (;;) {
        size_t length = strcspn(choices, "|");

        if (length == strlen(value) && strncmp(choices, value, length) == 0)
            return true;
        if (choices[length] == '\0')
            return false;
        choices += length + 1;
    }
}

static bool set_value(struct policy_config *config, size_t index, const char *value,
                      struct error *error)
{
    const struct policy_parameter *parameter = &config->type->parameters[index];
    struct policy_setting *setting = &config->settings[index];
    const char *name = config->type->name, *key = parameter->key;
    uint64_t number = 0;
    bool is_number = parse_count(value, &number) == NULL;

    if (parameter->choices && !is_one_of(value, parameter->choices))
        return fail(error, "--policy %s: %s is '%s', but must be one of %s", name, key, value,
                    parameter->choices);
    if (parameter->most && (!is_number || number < parameter->least || number > parameter->most))
        return fail(error,
                    "--policy %s: %s is '%s', but must be a whole number from %" PRIu64
                    " to %" PRIu64,
                    name, key, value, parameter->least, parameter->most);
    if (strlen(key) >= sizeof setting->key || strlen(value) >= sizeof setting->value)
        return fail(error, "--policy %s: %s is too long; a key has %zu bytes at most, a value %zu",
                    name, key, sizeof setting->key - 1, sizeof setting->value - 1);

    snprintf(setting->key, sizeof setting->key, "%s", key);
    snprintf(setting->value, sizeof setting->value, "%s", value);
    setting->number = is_number ? number : 0;
    return true;
}

static bool unknown_key(const struct policy_type *type, const char *key, struct error *error)
{
    char keys[512] = "";

    for (size_t i = 0; i < parameter_count(type); i++)
        add_to_list(keys, sizeof keys, type->parameters[i].key);
    return fail(error, "--policy %s: there is no parameter '%s'; it takes %s", type->name, key,
                keys[0] ? keys : "none");
}

/* `text` is KEY=VALUE, and is cut in two. */
static bool apply_setting(struct policy_config *config, char *text, struct error *error)
{
    const struct policy_type *type = config->type;
    const char *key = strsep(&text, "=");

    if (!text)
        return fail(error, "--policy %s: expected KEY=VALUE after ':', but found '%s'", type->name,
                    key);
    for (size_t i = 0; i < parameter_count(type); i++) {
        if (strcmp(type->parameters[i].key, key) != 0)
            continue;
        if (config->settings[i].key[0])
            return fail(error, "--policy %s: %s is set twice; keep one", type->name, key);
        return set_value(config, i, text, error);
    }
    return unknown_key(type, key, error);
}

static bool apply_defaults(struct policy_config *config, struct error *error)
{
    for (size_t i = 0; i < parameter_count(config->type); i++) {
        if (!config->settings[i].key[0] &&
            !set_value(config, i, default_of(&config->type->parameters[i]), error))
            return false;
    }
    return true;
}

/* What the textbooks also call them. */
static const struct policy_type *known_as(const char *name)
{
    static const char *const other_names[][2] = {
        {"second-chance", "clock"},
        {"enhanced-second-chance", "esc"},
        {"optimal", "opt"},
        {"belady", "opt"},
        {"min", "opt"},
        {"ageing", "aging"},
    };
    const struct policy_type *type = NULL;

    for (size_t i = 0; i < COUNT_OF(other_names); i++) {
        if (strcasecmp(name, other_names[i][0]) == 0)
            return policy_named(other_names[i][1]);
    }
    while ((type = policy_after(type)) && strcasecmp(name, type->name) != 0)
        continue;
    return type;
}

static const struct policy_type *built_in(const char *name, struct error *error)
{
    const struct policy_type *type = known_as(name);
    char names[512] = "";

    if (type)
        return type;
    while ((type = policy_after(type)))
        add_to_list(names, sizeof names, type->name);
    fail(error, "--policy: there is no policy '%s'; choose from %s, or name a .c or .so file", name,
         names);
    return NULL;
}

bool policy_spec_parse(const char *spec, struct policy_config *config, struct error *error)
{
    size_t path_length = plugin_path_length(spec);
    size_t name_length = path_length ? path_length : strcspn(spec, ":");
    char *name = copy_text(spec);
    char *settings = name[name_length] ? name + name_length + 1 : NULL;

    name[name_length] = '\0';
    *config = (struct policy_config){.type = path_length ? plugin_load(name, error)
                                                         : built_in(name, error)};

    bool valid = config->type;

    while (valid && settings)
        valid = apply_setting(config, strsep(&settings, ":"), error);
    free(name);
    return valid && apply_defaults(config, error);
}

char *policy_spec_text(const struct policy_config *config)
{
    char *text = copy_text(config->type->name);

    for (size_t i = 0; i < parameter_count(config->type); i++) {
        const struct policy_setting *setting = &config->settings[i];

        if (strcmp(setting->value, default_of(&config->type->parameters[i])) != 0) {
            char *longer = format_text("%s:%s=%s", text, setting->key, setting->value);

            free(text);
            text = longer;
        }
    }
    return text;
}

static void print_parameter(FILE *out, const struct policy_parameter *parameter)
{
    char *usage =
        format_text(":%s=%s", parameter->key, parameter->choices ? parameter->choices : "N");

    fprintf(out, "    %-16s %s (default %s)\n", usage, parameter->summary, default_of(parameter));
    free(usage);
}

void policy_spec_print_help(FILE *out)
{
    for (const struct policy_type *type = NULL; (type = policy_after(type));) {
        fprintf(out, "  %-18s %s\n", type->name, type->summary);
        for (size_t i = 0; i < parameter_count(type); i++)
            print_parameter(out, &type->parameters[i]);
    }
}

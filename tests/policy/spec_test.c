#include "sim/options/policy_spec.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>

static struct policy_config parsed(const char *spec)
{
    struct policy_config config;
    struct error error = {0};

    cr_assert(policy_spec_parse(spec, &config, &error), "%s", error.message);
    return config;
}

static uint64_t number(const char *spec, const char *key)
{
    struct policy_config config = parsed(spec);

    return policy_setting(&(struct policy){.settings = config.settings}, key)->number;
}

static const char *text(const char *spec)
{
    struct policy_config config = parsed(spec);

    return keep(policy_spec_text(&config));
}

static void expect_refusal(const char *spec, const char *part)
{
    struct policy_config config;
    struct error error = {0};

    cr_assert_not(policy_spec_parse(spec, &config, &error), "%s was accepted", spec);
    cr_expect_eq(error.status, STATUS_BAD_INPUT);
    assert_contains(error.message, part);
}

Test(policy_spec, a_parameter_left_out_has_its_default)
{
    cr_expect_eq(number("nth-chance", "n"), 2);
    cr_expect_eq(number("aging:tick=7", "bits"), 8);
    cr_expect_eq(number("aging:bits=4", "tick"), 5000);
    cr_expect_eq(number("clock", "on-load"), 1);
    cr_expect_eq(number("lfu", "decay"), 0);
}

Test(policy_spec, settings_may_come_in_any_order_and_take_a_suffix)
{
    cr_expect_eq(number("aging:tick=10K:bits=64", "tick"), 10000);
    cr_expect_eq(number("aging:tick=10K:bits=64", "bits"), 64);
}

Test(policy_spec, the_text_of_a_policy_leaves_out_defaults)
{
    cr_expect_str_eq(text("clock:on-load=1"), "clock");
    cr_expect_str_eq(text("aging:tick=9:bits=4"), "aging:bits=4:tick=9");
}

Test(policy_spec, an_unknown_name_gets_the_list_of_names)
{
    expect_refusal("lrru", "no policy 'lrru'; choose from aging, clock, clock-pro, esc, fifo, lfu, "
                           "lru, mfu, nru, nth-chance, opt, random, wsclock");
    expect_refusal("", "no policy ''");
    expect_refusal(":n=2", "no policy ''");
}

Test(policy_spec, an_unknown_key_gets_the_list_of_keys)
{
    expect_refusal("aging:bit=4", "no parameter 'bit'; it takes bits, tick");
    expect_refusal("fifo:n=2", "it takes none");
}

Test(policy_spec, a_value_out_of_range_is_refused_with_the_range)
{
    for (const char *const *value = WORDS("0", "65", "-1", "1.5", "x", "", "99999999999999999999");
         *value; value++)
        expect_refusal(text_of("aging:bits=%s", *value), "a whole number from 1 to 64");
    expect_refusal("aging:tick=0", "tick is '0'");
    expect_refusal("nth-chance:n=0", "n is '0'");
    expect_refusal("wsclock:window=0", "window is '0'");
}

Test(policy_spec, a_value_must_be_a_whole_choice)
{
    expect_refusal("opt:ties=cl", "one of lru|clean");
    expect_refusal("opt:ties=lru|clean", "one of lru|clean");
    expect_refusal("clock:on-load=2", "one of 0|1");
}

Test(policy_spec, a_malformed_or_repeated_setting_is_refused)
{
    expect_refusal("nth-chance:3", "expected KEY=VALUE after ':', but found '3'");
    expect_refusal("lru:", "expected KEY=VALUE");
    expect_refusal("nth-chance:n=2:n=3", "n is set twice");
    expect_refusal(text_of("nth-chance:n=%080d", 2), "too long");
}

Test(policy_spec, help_and_the_manual_name_every_policy_and_parameter)
{
    const char *help = mmulab("run", "--help")->out, *manual = read_file("docs/policies.md", NULL);

    for (const struct policy_type *type = NULL; (type = policy_after(type));) {
        assert_contains(help, type->summary);
        assert_contains(manual, text_of("`%s`", type->name));
        for (const struct policy_parameter *each = type->parameters; each->key; each++) {
            assert_contains(help, each->summary);
            assert_contains(manual, text_of("`%s=%s`", each->key, each->default_value));
        }
    }
}

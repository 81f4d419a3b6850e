# Writes a check's marks as Gradescope's results.json, or as one row of CSV.
#
#     awk -v form=json|csv -v status=N -f marks.awk MARKS ERRORS
#
# MARKS has a line "SCORE MAX NAME" for each step, and after it the lines of its hint, each behind
# a space. ERRORS says why, if the status is that of work that could not be checked.

function json(text,    quoted, i, c) {
    for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        if (c == "\n")
            c = "\\n"
        else if (c == "\"" || c == "\\")
            c = "\\" c
        else if (c ~ /[\001-\037]/)
            c = " "
        quoted = quoted c
    }
    return "\"" quoted "\""
}

# The apostrophe keeps a spreadsheet from taking the text for a formula.
function csv(text) {
    if (text ~ /^[-=+@\t\r]/)
        text = "'" text
    if (text !~ /[",\r\n]/)
        return text
    gsub(/"/, "\"\"", text)
    return "\"" text "\""
}

function print_json(    i) {
    printf "{\n  \"score\": %d,\n  \"max_score\": %d,\n", score, max_score
    printf "  \"output\": %s,\n  \"output_format\": \"text\",\n",
        json(status > 1 ? errors : status ? "Not yet." : "The lab is passed.")
    printf "  \"test_output_format\": \"text\",\n  \"tests\": ["
    for (i = 1; i <= steps; i++)
        printf "%s\n    {\"name\": %s, \"score\": %d, \"max_score\": %d, \"status\": \"%s\", \"output\": %s}",
            (i > 1 ? "," : ""), json(name[i]), got[i], most[i], got[i] ? "passed" : "failed", json(hint[i])
    print "\n  ]\n}"
}

function print_row() {
    printf "%s,%s,", csv(ENVIRON["FOLDER"]), csv(ENVIRON["SEED"])
    sub(/\n.*/, "", errors)
    if (status > 1)
        print ",,," csv(errors)
    else
        print score + 0 "," max_score "," (status ? "no" : "yes") "," csv(first_failure)
}

FILENAME == ARGV[2] { errors = errors $0 "\n"; next }
status > 1          { next }
/^ /                { hint[steps] = hint[steps] substr($0, 2) "\n"; next }
{
    score += got[++steps] = $1
    max_score += most[steps] = $2
    name[steps] = substr($0, length($1 $2) + 3)
    if (!$1 && first_failure == "")
        first_failure = "failed: " name[steps]
}
END { if (form == "json") print_json(); else print_row() }

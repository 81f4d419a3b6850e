# The sheet's rules, for `frames` frames. It reads a string of pages and prints the victims.
# A page's place in its queue is the time at which it joined.

function first_of(queue,    page, first) {
    for (page in joined)
        if (held_in[page] == queue && (first == "" || joined[page] < joined[first]))
            first = page
    return first
}
function join(queue, page) {
    size[held_in[page]]--
    size[held_in[page] = queue]++
    joined[page] = ++time
}
function evict(page) {
    size[held_in[page]]--
    delete held_in[page]
    delete joined[page]
    victims = victims (victims == "" ? "" : " ") page
}
{
    for (i = 1; i <= NF; i++) {
        if (!($i in joined) && size["probation"] + size["protected"] == frames)
            evict(first_of(size["probation"] ? "probation" : "protected"))
        join($i in joined ? "protected" : "probation", $i)
        if (size["protected"] > int(frames / 2))
            join("probation", first_of("protected"))
    }
    print victims
}

// The classes of vfd.hpp own their handles and throw.
#include <type_traits>
#include <utility>
#include <vfd.hpp>

#include "check.h"

static_assert(!std::is_copy_constructible<vfd::Display>::value, "a copy would close twice");
static_assert(std::is_nothrow_move_constructible<vfd::Display>::value, "a vector should move it");

template <typename Call>
static vfd_status thrown_by(Call call) {
    try {
        call();
    } catch (const vfd::Error &error) {
        SAME(error.what(), vfd_last_error());
        return error.status();
    }
    return VFD_OK;
}

int main() {
    RETURNS(VFD_ERROR_INVALID, thrown_by([] { vfd::Display("nothing", "sim"); }));

    vfd::Display first(nullptr, std::string("sim"), "model = 'hd44780-8x2'");
    vfd::Display display = std::move(first);
    RETURNS(VFD_ERROR_INVALID, thrown_by([&] { first.clear(); }));

    const vfd::Report report = display.show("abcdefghi");
    CHECK(report.cut && report.replaced.empty() && !report.message.empty());
    CHECK(!display.show(std::string("a\0b", 3)).cut);
    display.write("c");
    display.define_glyph("~", "#.#");
    display.write_at(1, 2, "d~");
    SAME(display.glass_rows().c_str(), "abc     \n  d▒    ");
    display.set_on(false);
    SAME(display.glass_rows().c_str(), "        \n        ");
    display.set_on(true);
    RETURNS(VFD_ERROR_INVALID, thrown_by([&] { display.set_brightness(101); }));

    vfd::Frame frame = display.frame();
    const auto draws = [&](const std::string &rows) {
        display.draw(frame);
        return display.glass_rows() == rows;
    };
    frame.text(0, 1, 4, "ab", VFD_ALIGN_RIGHT);
    frame.bar(1, 2, 4, 0.5);
    CHECK(draws("   ab   \n  ██    "));
    frame.show("a");
    frame.write("b");
    frame.write_at(0, 4, "c");
    frame.marquee(1, 1, 3, "uvwxyz", 1.0, 2.0);
    CHECK(draws("ab  c   \n wxy    "));
    frame.wrap(0, "hello world");
    frame.log("again");
    CHECK(draws("world   \nagain   "));
    frame.clear();
    frame.big_digits(0, 5, 3, "123");
    CHECK(draws("        \n     123"));

    display = vfd::Display("M66004", "sim");
    display.close();
    display.close();
    RETURNS(VFD_ERROR_INVALID, thrown_by([&] { display.show("closed"); }));
}

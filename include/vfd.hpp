// Owning classes for libvfd, in C++11. SPDX-License-Identifier: MIT OR Apache-2.0
//
// Each method is the function of the same name in vfd.h, and throws vfd::Error where that returns a code.
// For the rest of vfd.h, pass get() to the function and its result to vfd::check.

#ifndef VFD_HPP
#define VFD_HPP

#include <algorithm>
#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>

#include "vfd.h"

namespace vfd {

// A failed call. what() names the cause and the remedy.
class Error : public std::runtime_error {
public:
    Error(vfd_status status, const char *message) : std::runtime_error(message), status_(status) {}

    // One of the VFD_ERROR_ codes.
    vfd_status status() const noexcept { return status_; }

private:
    vfd_status status_;
};

// Throws unless `status` is VFD_OK.
inline void check(vfd_status status) {
    if (status != VFD_OK) throw Error(status, vfd_last_error());
}

// What became of a text. Cutting and replacing are no errors.
struct Report {
    bool cut;
    std::string replaced;
    // A sentence for a warning; empty if the text is exact.
    std::string message;
};

namespace detail {

// An argument of either kind of string. C would stop at a NUL, so those are dropped, as other controls are.
class Text {
public:
    Text(const char *text) : borrowed_(text) {}
    Text(const std::string &text) : owned_(text), is_owned_(true) {
        owned_.erase(std::remove(owned_.begin(), owned_.end(), '\0'), owned_.end());
    }

    const char *get() const noexcept { return is_owned_ ? owned_.c_str() : borrowed_; }

private:
    const char *borrowed_ = nullptr;
    std::string owned_;
    bool is_owned_ = false;
};

struct Release {
    void operator()(vfd_display *display) const noexcept { vfd_close(display); }
    void operator()(vfd_frame *frame) const noexcept { vfd_frame_free(frame); }
    void operator()(vfd_glass *glass) const noexcept { vfd_glass_free(glass); }
};

inline Report report(vfd_status status) {
    check(status);
    return Report{vfd_last_report_is_cut(), vfd_last_report_replaced(), vfd_last_report()};
}

}  // namespace detail

// What a screen should show. Get one from Display::frame(). It can be moved, but not copied.
class Frame {
    using Text = detail::Text;
    using size_t = std::size_t;

public:
    vfd_frame *get() const noexcept { return frame_.get(); }

    void clear() { check(vfd_frame_clear(get())); }
    void show(const Text &text) { check(vfd_frame_show(get(), text.get())); }
    void write(const Text &text) { check(vfd_frame_write(get(), text.get())); }
    void log(const Text &text) { check(vfd_frame_log(get(), text.get())); }
    void write_at(size_t row, size_t column, const Text &text) {
        check(vfd_frame_write_at(get(), row, column, text.get()));
    }
    void text(size_t row, size_t column, size_t width, const Text &text, int align = VFD_ALIGN_LEFT) {
        check(vfd_frame_text(get(), row, column, width, text.get(), align));
    }
    void wrap(size_t row, const Text &text, int align = VFD_ALIGN_LEFT) {
        check(vfd_frame_wrap(get(), row, text.get(), align));
    }
    void marquee(size_t row, size_t column, size_t width, const Text &text, double elapsed, double speed) {
        check(vfd_frame_marquee(get(), row, column, width, text.get(), elapsed, speed));
    }
    void bar(size_t row, size_t column, size_t width, double fraction) {
        check(vfd_frame_bar(get(), row, column, width, fraction));
    }
    void big_digits(size_t row, size_t column, size_t width, const Text &text, int align = VFD_ALIGN_LEFT) {
        check(vfd_frame_big_digits(get(), row, column, width, text.get(), align));
    }

private:
    friend class Display;
    explicit Frame(vfd_frame *frame) : frame_(frame) {}

    std::unique_ptr<vfd_frame, detail::Release> frame_;
};

// An open display, which closes when it is destroyed. It can be moved, but not copied.
class Display {
    using Text = detail::Text;
    using size_t = std::size_t;

public:
    Display(const Text &model, const Text &adapter, const Text &settings = nullptr) {
        vfd_display *display = nullptr;
        check(vfd_open(model.get(), adapter.get(), settings.get(), &display));
        display_.reset(display);
    }

    // Null once the display is closed or moved from; its methods then throw.
    vfd_display *get() const noexcept { return display_.get(); }
    void close() { check(vfd_close(display_.release())); }

    Report show(const Text &text) { return detail::report(vfd_show(get(), text.get())); }
    Report write(const Text &text) { return detail::report(vfd_write(get(), text.get())); }
    Report write_at(size_t row, size_t column, const Text &text) {
        return detail::report(vfd_write_at(get(), row, column, text.get()));
    }
    Report draw(const Frame &frame) { return detail::report(vfd_draw(get(), frame.get())); }
    void clear() { check(vfd_clear(get())); }
    void set_brightness(int percent) { check(vfd_set_brightness(get(), percent)); }
    void set_on(bool on) { check(vfd_set_on(get(), on)); }
    void define_glyph(const Text &character, const Text &rows) {
        check(vfd_define_glyph(get(), character.get(), rows.get()));
    }

    Frame frame() const {
        vfd_frame *frame = nullptr;
        check(vfd_frame_new(get(), &frame));
        return Frame(frame);
    }

    // What a simulated display shows, with a line feed between the rows.
    std::string glass_rows() const {
        vfd_glass *glass = nullptr;
        check(vfd_simulator_glass(get(), &glass));
        const std::unique_ptr<vfd_glass, detail::Release> owner(glass);
        size_t needed = 0;
        check(vfd_glass_rows(glass, nullptr, 0, &needed));
        std::string rows(needed, '\0');
        check(vfd_glass_rows(glass, &rows[0], needed, nullptr));
        rows.pop_back();
        return rows;
    }

private:
    std::unique_ptr<vfd_display, detail::Release> display_;
};

}  // namespace vfd

#endif  // VFD_HPP

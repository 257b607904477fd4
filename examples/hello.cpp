// c++ hello.cpp $(pkg-config --cflags --libs vfd) -o hello
// ./hello [MODEL [ADAPTER]]
#include <iostream>
#include <string>
#include <vfd.hpp>

int main(int argc, char **argv) {
    const std::string model = argc > 1 ? argv[1] : "M202SD22AA";
    const std::string adapter = argc > 2 ? argv[2] : "sim";
    try {
        vfd::Display display(model, adapter);
        display.show("Hello from C++\nCafé crème\t3,50 €");
        if (adapter == "sim") std::cout << display.glass_rows() << '\n';
    } catch (const vfd::Error &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}

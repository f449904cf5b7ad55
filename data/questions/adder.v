// A 32-bit adder whose lowest 12 bits are ORed, beside the exact one.
// adder.aig is made by: yosys -p 'read_verilog adder.v; synth; aigmap; write_aiger -symbols adder.aig'
module adder(input [31:0] a, input [31:0] b, output [32:0] error);
  wire [20:0] high = a[31:12] + b[31:12];
  wire [32:0] approximate = {high, a[11:0] | b[11:0]};
  wire [32:0] exact = a + b;
  assign error = exact > approximate ? exact - approximate : approximate - exact;
endmodule

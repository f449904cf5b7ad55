// An 8x8 multiplier that drops the partial products of its four lowest columns, beside the exact one.
// multiplier.aig is made by: yosys -p 'read_verilog multiplier.v; synth; aigmap; write_aiger -symbols multiplier.aig'
module multiplier(input [7:0] a, input [7:0] b, output [15:0] error);
  reg [15:0] approximate;
  integer i;
  always @* begin
    approximate = 0;
    for (i = 0; i < 8; i = i + 1)
      approximate = approximate + ((({8'b0, a} & {16{b[i]}}) << i) & 16'hfff0);
  end
  wire [15:0] exact = a * b;
  assign error = exact > approximate ? exact - approximate : approximate - exact;
endmodule

// A half adder behind a lock: with the right key it adds, for every a and b.
module lock(a, b, key, correct);
  input a, b;
  input [2:0] key;
  output correct;
  wire sum, carry;
  assign sum = (a ^ key[0]) ^ (b ^ key[1]);
  assign carry = (a & b) ^ ~key[2];
  assign correct = ~(sum ^ a ^ b) & ~(carry ^ (a & b));
endmodule

// A 3-bit adder with eight key gates in it. The output says whether it adds as the original does.
module locked(a, b, key, correct);
  input [2:0] a, b;
  input [7:0] key;
  output correct;
  wire [3:0] sum, original;
  wire carry1, carry2, locked1, locked2;

  assign carry1 = a[0] & b[0];
  assign carry2 = (a[1] & b[1]) | (carry1 & (a[1] ^ b[1]));
  assign original[0] = a[0] ^ b[0];
  assign original[1] = a[1] ^ b[1] ^ carry1;
  assign original[2] = a[2] ^ b[2] ^ carry2;
  assign original[3] = (a[2] & b[2]) | (carry2 & (a[2] ^ b[2]));

  assign locked1 = (a[0] & b[0]) ^ ~key[2];
  assign locked2 = (a[1] & b[1]) | (locked1 & (key[3] ? a[1] | b[1] : a[1] ^ b[1]));
  assign sum[0] = (a[0] ^ key[0]) ^ (b[0] ^ ~key[1]);
  assign sum[1] = a[1] ^ b[1] ^ locked1 ^ key[4];
  assign sum[2] = a[2] ^ b[2] ^ (key[5] | key[6] ? locked2 : locked1);
  assign sum[3] = ((a[2] & b[2]) | (locked2 & (a[2] ^ b[2]))) & key[7];
  assign correct = ~((sum[0] ^ original[0]) | (sum[1] ^ original[1]) | (sum[2] ^ original[2]) | (sum[3] ^ original[3]));
endmodule

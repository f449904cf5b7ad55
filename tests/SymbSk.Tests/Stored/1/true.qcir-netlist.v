// symbsk-certificate 1 answer true
module strategy (\o2_0 ,
  \o2_1 ,
  \o4_0 ,
  \o4_1 ,
  \o6_0 ,
  \o6_1 ,
  \x1_0 ,
  \x1_1 ,
  \x3_0 ,
  \x3_1 ,
  \x5_0 ,
  \x5_1 );
  input \o2_0 ;
  input \o2_1 ;
  input \o4_0 ;
  input \o4_1 ;
  input \o6_0 ;
  input \o6_1 ;
  output \x1_0 ;
  output \x1_1 ;
  output \x3_0 ;
  output \x3_1 ;
  output \x5_0 ;
  output \x5_1 ;
  wire n7;
  wire n8;
  wire n9;
  wire n10;
  wire n11;
  wire n12;
  assign n7 = ~\o2_0  & \o2_1 ;
  assign n8 = ~\o2_0  & ~\o2_1 ;
  assign n9 = \o2_0  & \o2_1 ;
  assign n10 = ~n8 & ~n9;
  assign n11 = ~n7 & n10;
  assign n12 = ~n7 & ~n10;
  assign \x1_0  = 1'b1;
  assign \x1_1  = 1'b0;
  assign \x3_0  = n11;
  assign \x3_1  = n12;
  assign \x5_0  = 1'b1;
  assign \x5_1  = 1'b0;
endmodule

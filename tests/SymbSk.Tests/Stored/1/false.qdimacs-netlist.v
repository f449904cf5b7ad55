// symbsk-certificate 1 answer false
module strategy (\1 ,
  \2 ,
  \4 ,
  \5 ,
  \7 ,
  \8 ,
  \10 ,
  \11 ,
  \12 ,
  \3 ,
  \6 ,
  \9 );
  input \1 ;
  input \2 ;
  input \4 ;
  input \5 ;
  input \7 ;
  input \8 ;
  input \10 ;
  input \11 ;
  input \12 ;
  output \3 ;
  output \6 ;
  output \9 ;
  wire n10;
  wire n11;
  wire n12;
  assign n10 = \1  & ~\2 ;
  assign n11 = \4  & ~\5 ;
  assign n12 = \7  & ~\8 ;
  assign \3  = n10;
  assign \6  = n11;
  assign \9  = n12;
endmodule

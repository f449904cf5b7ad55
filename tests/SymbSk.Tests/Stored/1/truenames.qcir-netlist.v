// symbsk-certificate 1 answer true
module strategy (\u%2Fx ,
  \a%2541 ,
  \%C3%85 ,
  \y\z ,
  \p%22q );
  input \u%2Fx ;
  input \a%2541 ;
  input \%C3%85 ;
  output \y\z ;
  output \p%22q ;
  wire n4;
  assign n4 = \a%2541  & \%C3%85 ;
  assign \y\z  = ~\u%2Fx ;
  assign \p%22q  = ~n4;
endmodule

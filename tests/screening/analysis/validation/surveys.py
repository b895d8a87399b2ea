"""A small invented damage survey, in which the weaker buildings failed."""

SURVEY = """reference,province,storeys,upper_floor_area_m2,column_area_m2,infill_solid_x_m2,pga_g,severe
weak,Hatay,1,400,0.6,0,0.05,true
strong,Hatay,1,400,4,1,0.9,false
unmeasured,Hatay,1,,,,,yes
unseen,Hatay,1,400,2,1,0.3,
odd,Hatay,1,400,2,1,0.3,perhaps
"""

"""Fast evaluation of smooth functions of one positive number. It knows no physics."""

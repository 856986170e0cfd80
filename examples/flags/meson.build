project('main', 'cpp')

executable('main', 'main.cpp', dependencies: dependency('fmt'))

# The flags and standards of a C++ compiler.

include(Internal/Language)
_cmk_language(CXX CXXFLAGS)
_cmk_standard(CXX 98 GNU 3.4 ++98 Clang 2.1 ++98 CL default FEATURES template_template_parameters)
_cmk_standard(CXX 11 GNU 4.8.1 ++11 Clang 3.3 ++11 CL default FEATURES
  alias_templates alignas alignof attributes auto_type constexpr decltype
  decltype_incomplete_return_types default_function_template_args defaulted_functions
  defaulted_move_initializers delegating_constructors deleted_functions enum_forward_declarations
  explicit_conversions extended_friend_declarations extern_templates final func_identifier
  generalized_initializers inheriting_constructors inline_namespaces lambdas
  local_type_template_args long_long_type noexcept nonstatic_member_init nullptr override
  range_for raw_string_literals reference_qualified_functions right_angle_brackets
  rvalue_references sizeof_member static_assert strong_enums thread_local trailing_return_types
  unicode_literals uniform_initialization unrestricted_unions user_literals variadic_macros
  variadic_templates)
_cmk_standard(CXX 14 GNU 5 ++14 Clang 3.5 ++14 CL -std:c++14 FEATURES
  aggregate_default_initializers attribute_deprecated binary_literals contextual_conversions
  decltype_auto digit_separators generic_lambdas lambda_init_captures relaxed_constexpr
  return_type_deduction variable_templates)
_cmk_standard(CXX 17 GNU 5.1 ++1z 8 ++17 Clang 3.5 ++1z 5 ++17 CL -std:c++17)
_cmk_standard(CXX 20 GNU 8 ++2a 11.1 ++20 Clang 5 ++2a 11 ++20 CL -std:c++20)
_cmk_standard(CXX 23 GNU 11.1 ++23 Clang 12 ++2b 17 ++23 CL -std:c++latest)
_cmk_standard(CXX 26 GNU 14 ++26 Clang 17 ++26)

version: 1
name: 大隆水库 �

<?php

// Usage: main.php STATEMENT...; see ../drivers.py.
require 'KmpDatabase.php';

foreach (array_map(fn () => new App\KmpDatabase(':memory:'), range(1, 3)) as $db) {
    foreach (array_slice($argv, 1) as $statement) {
        try {
            $db->exec($statement);
        } catch (Exception $error) {
            echo $error->getMessage(), "\n";
        }
    }
}
